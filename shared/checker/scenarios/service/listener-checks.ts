import { expect, test } from "vitest";
import { PAUSE_MS } from "../../../chat/service/postgres-signals.ts";
import { blame, fail, orElse } from "../kit.ts";
import { buildsOn } from "./prerequisites.ts";
import type { Fate, Round } from "./pretend-lines.ts";
import { inWords, type startTrials } from "./trial.ts";

interface Seen {
  before: string[];
  rounds: Round[];
  isUnawaited: boolean;
  slip?: string;
}

const times = (count: number, fate: Fate): Fate[] => Array(count).fill(fate);
const ROUND = "connect, then LISTEN, then catchUp";
const OUTAGE: Fate[] = [
  ...(["ends", "is refused", "is refused", "fails at LISTEN", "ends"] as const),
  ...times(120, "is refused"),
  ...times(120, "ends"),
  "is refused at shutdown",
];
const OUTAGE_TRIED =
  "A connection ends. Two are refused, one fails at LISTEN, and one works. Then 120 are refused, " +
  "and 120 work for a while. One more is refused, and then the server stops.";

/** Each of `lines` must be connected to in its turn, and each that works must be listened to. */
function expectRounds({ before, rounds, isUnawaited, slip }: Seen, lines: Fate[]): void {
  for (const [i, fate] of lines.entries()) {
    const earlier = rounds[i - 1]?.log ?? before;
    const log = rounds[i]?.log ?? [];
    const failWith = (mistake: string | null, expected: string, story: string): never =>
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

/** The advice is about the run of the second check, so that it costs no run of its own. */
export function listenerChecks(trials: () => ReturnType<typeof startTrials>) {
  const FIRST = "keepListening listens, and catches up, each time that it connects";
  const listen = async (tried: string, lines: Fate[]): Promise<Seen> =>
    (await trials())("listen", { lines }, tried);
  let outage: Round[] = [];

  function check(): void {
    test(FIRST, async () => {
      const tried = "Two connections end after 5 seconds each. The third lasts until shutdown.";
      const lines: Fate[] = ["ends", "ends", "ends at shutdown"];
      const seen = await listen(tried, lines);

      expectRounds(seen, lines);
      const stops = blame("listener-never-stops", "no more connect", "It connects again.");
      expect(seen.rounds, stops).toHaveLength(lines.length);
      const thrown = seen.rounds
        .flatMap(({ log }) => log)
        .find((entry) => entry.includes("throws"));
      expect(thrown, blame(null, "no error", thrown)).toBeUndefined();
    });

    test("keepListening outlasts a database that is down, and pauses between tries", async (context) => {
      buildsOn(context, FIRST);
      const seen = await listen(OUTAGE_TRIED, [...OUTAGE, ...times(3, "is refused")]);
      outage = seen.rounds;

      expectRounds(seen, OUTAGE);
      for (const [i, { pause = 0 }] of outage.slice(1, 6).entries()) {
        const got = `A pause of ${pause} ms, after a connection that ${OUTAGE[i]}.`;
        const expected = `a pause of ${PAUSE_MS} ms`;
        expect(pause, blame("no-pause", expected, got)).toBeGreaterThanOrEqual(100);
        expect(pause, blame("pause-too-long", expected, got)).toBeLessThanOrEqual(30_000);
      }
      const got = "The server is stopping, and it keeps trying to connect.";
      const stops = blame("listener-never-stops", "no more connect", got);
      expect(outage.length, stops).toBeLessThanOrEqual(OUTAGE.length + 1);
    });
  }

  function advise(): void {
    test("pauses for PAUSE_MS each time", (context) => {
      orElse("the pause is not always PAUSE_MS");
      buildsOn(context, "signals");
      const odd = outage.findIndex(({ pause }, i) => i > 0 && pause !== PAUSE_MS);

      const got = `A pause of ${outage[odd]?.pause} ms, after try ${odd}.`;
      const finding = { mistake: "other-pause", tried: OUTAGE_TRIED, got };
      expect(odd, blame({ ...finding, expected: `${PAUSE_MS} ms` })).toBe(-1);
    });

    test("does not connect if the server stops during the pause", (context) => {
      orElse("it connects once more while the server is stopping");
      buildsOn(context, "signals");
      const tried = "A connection is refused. During the pause, isStopping() becomes true.";

      const finding = { mistake: "connects-after-stop", tried, got: "It connects again." };
      const stops = blame({ ...finding, expected: "no more connect" });
      expect(outage.length, stops).toBeLessThanOrEqual(OUTAGE.length);
    });
  }

  return { check, advise };
}
