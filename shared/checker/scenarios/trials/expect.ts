// A trial's assertions. They are bundled with the learner's code, so they do without vitest.
import { isDeepStrictEqual } from "node:util";
import { fail, type MistakeId } from "../../finding.ts";

/** Mistakes, each with whether the run shows it. The first that it shows is named. */
export type Signs = Record<string, boolean>;
export type Cause = MistakeId | Signs;

export function shownCause(cause: Cause): MistakeId {
  if (cause === null || typeof cause === "string") return cause;
  return Object.keys(cause).find((id) => cause[id]) ?? null;
}

export function failWith(cause: Cause, expected: string, got: string): never {
  fail({ mistake: shownCause(cause), expected, got });
}

export function expectThat(
  isRight: unknown,
  cause: Cause,
  expected: string,
  got: string,
): asserts isRight {
  if (!isRight) failWith(cause, expected, got);
}

/** What was seen must be exactly this. Both are in words, so a failure can show them as they are. */
export function expectSeen(seen: string | string[], wanted: string | string[], cause: Cause): void {
  const [got, expected] = [seen, wanted].map((lines) => [lines].flat().join("\n") || "nothing");
  expectThat(got === expected, cause, expected, got);
}

/** Equal once both are sent as JSON, so the order of fields and a field that is undefined are free. */
export function isSame(a: unknown, b: unknown): boolean {
  const [sentA, sentB] = JSON.parse(JSON.stringify([a, b]));
  return isDeepStrictEqual(sentA, sentB);
}

/** What happened, in order, for a failure to show. */
export const inWords = (log: string[]): string => log.join(", then ") || "nothing";

export function expectLog(log: string[], wanted: string[], cause: Cause, more = ""): void {
  const expected = wanted.length > 0 ? inWords(wanted) : "nothing happens";
  expectThat(isSame(log, wanted), cause, expected, `${inWords(log)}\n${more}`.trim());
}
