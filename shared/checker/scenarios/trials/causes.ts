// A trial says what it saw. A check names a cause for that only when there is a sign of one.
import { expect, type MistakeId } from "../kit.ts";

/** The first mistake whose sign is there. */
export function shownCause(signs: Record<string, boolean>): MistakeId {
  return Object.keys(signs).find((id) => signs[id]) ?? null;
}

/** Like `expectSeen`, for one of several things that a trial does. Only that one is told. */
export function expectAfter(
  tried: string,
  seen: string | string[],
  wanted: string | string[],
  mistake: MistakeId,
): void {
  const [got, expected] = [seen, wanted].map((lines) => [lines].flat().join("\n") || "nothing");
  expect(got, { mistake, tried, expected, got }).toBe(expected);
}
