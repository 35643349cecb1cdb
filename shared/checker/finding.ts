import type { Diagram } from "../wire/diagram.ts";

/** What a line did in a run. Each completes "the code that". */
export const ROLES = [
  "takes a message",
  "takes a like",
  "received it",
  "answers the page",
  "wrote the message into the page",
  "wrote the count into the page",
  "asks the server for news",
  "made the last request",
] as const;
export type Role = (typeof ROLES)[number];

/** A mistake's id, or null when the run shows no cause. */
export type MistakeId = string | null;

/** What a check found wrong. Each text may have several lines. */
export interface Finding {
  mistake: MistakeId;
  /** What was sent, as a command or in words. */
  tried?: string;
  /** `tried` is the learner's own text, to be shown as it is. */
  isQuoted?: boolean;
  expected?: string;
  got: string;
  /** An error that the learner's code threw on the way, with its line. */
  thrown?: string;
  /** What TypeScript objects to in the learner's files, which is often the whole answer. */
  types?: string;
  /** An empty text says that a diagram would add nothing. */
  diagram?: Diagram | "";
  /** Which line to look for in a review, where the run knows better than the mistake's usual one. */
  role?: Role;
  /**
   * The line of the learner's that the run points to. `file` is a whole path. With a `role`, the
   * line did that in the run, and the fault may lie near it.
   */
  at?: { file: string; line: number; text: string; role?: string };
}

/** A finding as a scenario gives it. What it leaves out is filled in from the run. */
export type Blame = Partial<Finding> & Pick<Finding, "mistake">;

/** Without `got`, a failure shows the last reply, or else the value that was checked. */
export function blame(mistake: MistakeId, expected?: string, got?: string): Blame {
  return { mistake, expected, got };
}

/** What is thrown to end a check with a finding. `actual` is the value that was checked. */
export class Failure extends Error {
  constructor(
    readonly blame: Blame,
    readonly actual?: unknown,
  ) {
    const { mistake, expected, got } = blame;
    super(`[${mistake ?? "failed"}] ${expected ? `expected ${expected}` : got}`);
  }
}

export function fail(finding: Blame): never {
  throw new Failure(finding);
}
