import type { Target } from "./target.ts";

export type Status = "passed" | "failed" | "advice" | "not-run" | "not-applicable";

/** What a check found wrong. Each text may have several lines. */
export interface Finding {
  mistake: string | null;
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
  diagram?: string;
}

export interface Check {
  name: string;
  status: Status;
  finding?: Finding;
  /** For advice: what is wrong, where `name` says what would be right. */
  problem?: string;
  /** Why it was not run, or does not apply. */
  reason?: string;
}

export interface Verdict {
  passed: boolean;
  checks: Check[];
}

/** What the checker asks of a step's test file. */
export interface Job {
  target: Target;
  /** More jobs will follow, so the processes that are slow to start should stay. */
  keepWarm: boolean;
  stopAtFirstFinding: boolean;
}

/** What a test file reports about each check, through vitest's `meta`. */
export type Report = Omit<Check, "name"> | { cannot: string };

/** The texts that a finding has, each with the label that it is shown under. */
export function rowsOf(finding: Finding | undefined): [label: string, text: string][] {
  const { tried, expected, got, thrown, types } = finding ?? {};
  const rows = Object.entries({
    Tried: tried,
    Expected: expected,
    Got: got,
    Error: thrown,
    Types: types,
  });
  return rows.filter((row): row is [string, string] => Boolean(row[1]));
}

/** The failure to show first, or else the first advice. */
export function firstFinding({ checks }: Verdict): Check | undefined {
  const first = (status: Status): Check | undefined => checks.find((c) => c.status === status);
  return first("failed") ?? first("advice");
}
