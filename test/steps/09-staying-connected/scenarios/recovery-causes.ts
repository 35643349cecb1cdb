// What step 9's checks make of waits and tries that went wrong.
import type { MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";

/** The shortest and the longest wait of many pages, after the same number of failures. */
export interface Spread {
  least: number;
  most: number;
}

/** What an outbox did: the messages that it tried, and what was wrong with when it did. */
export interface Course {
  tried: string[];
  overlaps: boolean;
  repeats: boolean;
  lateMs: number;
}

/** A wait must be from half its limit up to its limit, which is in seconds. */
export function fits(ms: unknown, limit: number): boolean {
  return typeof ms === "number" && ms >= limit * 500 - 1 && ms <= limit * 1000 + 1;
}

export const allFit = (waits: number[], limits: number[]): boolean =>
  limits.every((limit, i) => fits(waits[i], limit));

/** For first waits that are wrong. One page's waits are chance, so a crowd's are looked at. */
export function growthCause(crowd: Spread[], afterOpening: number[]): MistakeId {
  if (crowd.some(({ least }) => least === null)) return null;
  const doubles = (["least", "most"] as const).some((end) =>
    [1, 2, 3].every((i) => Math.abs(crowd[i][end] / crowd[i - 1][end] - 2) < 0.15),
  );
  const [first, capped] = [crowd[0], crowd[crowd.length - 1]];
  const isUpperHalf = ({ least, most }: Spread): boolean => Math.abs(least / most - 0.5) < 0.05;
  return shownCause({
    "wait-resets-too-soon": fits(capped.most, 1) && allFit(afterOpening, [1, 2, 4, 8]),
    "wait-does-not-double": !doubles,
    // A limit of one second with a wait above it looks the same, until the cap.
    "first-limit-wrong":
      isUpperHalf(first) &&
      !fits(first.most * 0.98, 1) &&
      isUpperHalf(capped) &&
      capped.most <= 30_001,
    "wait-out-of-range": !fits(first.least, 1) || !fits(first.most, 1),
  });
}

/** For a wait that is wrong long after the cap was reached. `at` is its index. */
export function overflowCause(waits: number[], at: number): MistakeId {
  const isWild = !(waits[at] > 1001 && waits[at] < 60_000);
  return shownCause({ "wait-overflows": isWild || at > 30 });
}

/** For waits with the first one that is wrong, where a limit of 1 follows a socket that lasted. */
export function resetCause(waits: number[], limits: number[]): MistakeId {
  const at = limits.findIndex((limit, i) => !fits(waits[i], limit));
  if (typeof waits[at] !== "number") return null;
  if (limits[at] > 1) return shownCause({ "wait-resets-too-soon": waits[at] < limits[at] * 500 });
  return shownCause({
    "first-limit-wrong": waits[at] <= 2001,
    "reset-too-late": waits[at + 1] <= 2001,
    "wait-never-resets": at > 0,
  });
}

export function courseCause({ tried, overlaps, repeats }: Course, wanted: string[]): MistakeId {
  const isReordered = `${[...tried].sort()}` === `${wanted}`;
  return shownCause({
    "outbox-out-of-order": overlaps || isReordered,
    "ended-message-sent-again": repeats,
    "outbox-stalls": tried.length < wanted.length && tried.every((each, i) => each === wanted[i]),
  });
}

/** For a course in which messages were refused for good. */
export function refusalCause(course: Course, wanted: string[]): MistakeId {
  const cause = courseCause(course, wanted);
  return /^outbox-stalls|^ended/.test(cause ?? "") ? "refusal-blocks-outbox" : cause;
}

/** `state` is that of a first message that is never tried. */
export function unsentCause(state: string): MistakeId {
  return shownCause({
    "outbox-stalls": state === "still waits",
    "outbox-full-too-soon": state.startsWith("rejects"),
  });
}

/** `state` is that of a message that a full outbox should have rejected. */
export function overfullCause(state: string): MistakeId {
  return shownCause({
    "throws-not-rejects": state.startsWith("throws"),
    "rejection-not-returned": state.includes("another promise"),
    "outbox-unbounded": state === "still waits",
  });
}
