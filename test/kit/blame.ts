import type { Finding } from "../../shared/workbook/check/results.ts";

export type Blame = Partial<Finding> & Pick<Finding, "mistake">;

const blames = new Map<string, Blame>();

/**
 * The message for an `expect`: which mistake a failure means, and what should have happened.
 * Without `got`, the failure shows the last reply, or else the value that was checked.
 *
 *     expect(reply.status, blame("rejects-with-500", "a 4xx status")).toBeLessThan(500);
 */
export function blame(mistake: string | null | Blame, expected?: string, got?: string): string {
  return remember(
    mistake && typeof mistake === "object"
      ? mistake
      : { mistake: mistake as string | null, expected, got },
  );
}

/** Ends the check with this finding. */
export function fail(finding: Blame): never {
  throw new Error(remember(finding));
}

/** Ends the whole run with exit code 2: the fault is not the learner's. */
export function cannotCheck(reason: string): never {
  throw Object.assign(new Error(reason), { cannot: reason });
}

function remember(finding: Blame): string {
  const { mistake, expected, got } = finding;
  const message = `[${mistake ?? "failed"}] ${expected ? `expected ${expected}` : got}`;
  blames.delete(message);
  blames.set(message, finding);
  return message;
}

/** The finding behind a check's error message, if there is one. */
export function blameFor(message = ""): Blame | undefined {
  return [...blames].findLast(([text]) => message === text || message.startsWith(`${text}:`))?.[1];
}

export function forgetBlames(): void {
  blames.clear();
}
