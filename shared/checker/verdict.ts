import type { Finding } from "./finding.ts";

export type Status = "passed" | "failed" | "advice" | "not-run" | "not-applicable";

export interface CheckResult {
  name: string;
  status: Status;
  /** The lesson's task that it belongs to. Some belong to none, such as that the server starts. */
  task?: number;
  /** In a review: the page that was used, as `Found` names it. */
  page?: string;
  finding?: Finding;
  /** For advice: what is wrong, where `name` says what would be right. */
  problem?: string;
  /** Why it was not run, or does not apply. */
  reason?: string;
}

export interface Verdict {
  passed: boolean;
  checks: CheckResult[];
}

/** The texts that a finding has, each with the label that it is shown under. */
export function rowsOf(finding: Finding | undefined): [label: string, text: string][] {
  const { tried, expected, got, thrown, types } = finding ?? {};
  const rows = { Tried: tried, Expected: expected, Got: got, Error: thrown, Types: types };
  return Object.entries(rows).filter((row): row is [string, string] => Boolean(row[1]));
}

/** The failure to show first, or else the first advice. */
export function firstFinding({ checks }: Verdict): CheckResult | undefined {
  const first = (status: Status) => checks.find((check) => check.status === status);
  return first("failed") ?? first("advice");
}

/** The task that the first finding belongs to, if it does, and the number of the last task. */
export function taskInHand(verdict: Verdict): { task: number; of: number } | undefined {
  const task = firstFinding(verdict)?.task;
  return task ? { task, of: Math.max(...verdict.checks.map((each) => each.task ?? 0)) } : undefined;
}

/** `optional` is a task that is only advice, and is not done. */
export type TaskState = "done" | "failing" | "optional" | "not-reached";

/** What comes after a failing task is not reached: with nothing written, little can go wrong. */
export function stateOfTask(verdict: Verdict, task: number): TaskState {
  const failing = verdict.passed ? undefined : firstFinding(verdict)?.task;
  if (failing && task >= failing) return task === failing ? "failing" : "not-reached";
  const own = verdict.checks.filter((check) => check.task === task).map(({ status }) => status);
  if (own.includes("failed")) return "failing";
  if (own.includes("not-run")) return "not-reached";
  if (own.includes("advice")) return verdict.passed ? "optional" : "not-reached";
  return "done";
}

export const hasPassed = (checks: CheckResult[]): boolean =>
  checks.every(({ status }) => status !== "failed" && status !== "not-run");
