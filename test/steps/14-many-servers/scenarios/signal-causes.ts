import { fail, type MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import type { Fate, Listening } from "./pretend-lines.ts";

const ROUND = "connect, then LISTEN, then catchUp";

/** Why a listener did not hear just what it should. `how` is how the transaction ended. */
export function whyMisheard(how: string, isPlainText: boolean, isPasted: boolean): MistakeId {
  if (how !== "COMMIT") return "signal-before-commit";
  if (isPlainText) return "signal-not-sent";
  return isPasted ? "text-in-sql" : null;
}

/** Each of `lines` must be connected to in its turn, and each that works must be listened to. */
export function expectRounds(
  { before, rounds, isUnawaited, slip }: Listening,
  lines: Fate[],
): void {
  for (const [i, fate] of lines.entries()) {
    const earlier = rounds[i - 1]?.log ?? before;
    const log = rounds[i]?.log ?? [];
    const failWith = (mistake: MistakeId, expected: string, story: string): never =>
      fail({ mistake, expected, got: story + (slip ? `\nYour code logs: ${slip}` : "") });

    if (!rounds[i]) {
      const ofStop = lines[i - 1] === "ends" ? "listener-stays-down" : "listener-gives-up";
      const story = i === 0 ? inWords(before) : `Try ${i}: ${inWords(earlier.slice(0, 9))}`;
      const cause = i > 0 ? ofStop : before.length > 0 ? null : "not-listening";
      failWith(cause, i > 0 ? "another connect" : ROUND, `${story}. No connect follows.`);
    }
    const story = `Try ${i + 1}: ${inWords(log.slice(0, 9))}`;
    if (isUnawaited) failWith("connect-not-awaited", ROUND, "It calls query on a promise.");
    if (!fate.startsWith("ends")) continue;

    const listened = log.indexOf("LISTEN");
    if (listened < 0) failWith(slip ? null : "not-listening", ROUND, story);
    if (log[listened + 1] !== "catchUp") {
      const isJustBefore = earlier.at(-1) === "catchUp";
      const isEarly = isJustBefore || log.slice(0, listened).includes("catchUp");
      const whole = isJustBefore ? story.replace(": ", ": catchUp, then ") : story;
      failWith(isEarly ? "catch-up-too-soon" : slip ? null : "no-catch-up", ROUND, whole);
    }
    if (rounds[i + 1] && rounds[i + 1].pause === undefined) {
      const got = `Try ${i + 2} begins while the connection of try ${i + 1} still works.`;
      failWith("connection-piles-up", "one connection at a time", got);
    }
  }
}
