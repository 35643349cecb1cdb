import { PAUSE_MS } from "../../../../shared/chat/service/postgres-signals.ts";
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { startHarness } from "./harness.ts";
import type { Fate, Listening } from "./pretend-lines.ts";
import { expectRounds } from "./signal-causes.ts";

const times = (count: number, fate: Fate): Fate[] => Array(count).fill(fate);
const OUTAGE: Fate[] = [
  ...(["ends", "is refused", "is refused", "fails at LISTEN", "ends"] as const),
  ...times(120, "is refused"),
  ...times(120, "ends"),
  "is refused at shutdown",
];
const OUTAGE_TRIED =
  "A connection ends. Two are refused, one fails at LISTEN, and one works. Then 120 are refused, " +
  "and 120 work for a while. One more is refused, and then the server stops.";

const listen = async (check: Check, tried: string, lines: Fate[]): Promise<Listening> =>
  (await startHarness(check))("listen", { lines }, tried);

const playOutage = (check: Check): Promise<Listening> =>
  listen(check, OUTAGE_TRIED, [...OUTAGE, ...times(3, "is refused")]);

export async function listensOnce(check: Check): Promise<void> {
  const lines: Fate[] = ["ends at shutdown"];
  const seen = await listen(check, "keepListening, with a connection that works", lines);

  // Whatever comes after the first connection belongs to the next task.
  expectRounds({ ...seen, rounds: seen.rounds.slice(0, 1) }, lines);
}

export async function listensAndCatchesUp(check: Check): Promise<void> {
  const tried = "Two connections end after 5 seconds each. The third lasts until shutdown.";
  const lines: Fate[] = ["ends", "ends", "ends at shutdown"];
  const seen = await listen(check, tried, lines);

  expectRounds(seen, lines);
  const stops = blame("listener-never-stops", "no more connect", "It connects again.");
  expect(seen.rounds, stops).toHaveLength(lines.length);
  const thrown = seen.rounds.flatMap(({ log }) => log).find((entry) => entry.includes("throws"));
  expect(thrown, blame(null, "no error", thrown)).toBeUndefined();
}

export async function outlastsOutage(check: Check): Promise<void> {
  const seen = await check.once(playOutage);

  expectRounds(seen, OUTAGE);
  for (const [i, { pause = 0 }] of seen.rounds.slice(1, 6).entries()) {
    const got = `A pause of ${pause} ms, after a connection that ${OUTAGE[i]}.`;
    const expected = `a pause of ${PAUSE_MS} ms`;
    expect(pause, blame("no-pause", expected, got)).toBeGreaterThanOrEqual(100);
    expect(pause, blame("pause-too-long", expected, got)).toBeLessThanOrEqual(30_000);
  }
  const got = "The server is stopping, and it keeps trying to connect.";
  const stops = blame("listener-never-stops", "no more connect", got);
  expect(seen.rounds.length, stops).toBeLessThanOrEqual(OUTAGE.length + 1);
}

export async function pausesEvenly(check: Check): Promise<void> {
  check.orElse("the pause is not always PAUSE_MS");
  const { rounds } = await check.once(playOutage);
  const odd = rounds.findIndex(({ pause }, i) => i > 0 && pause !== PAUSE_MS);

  const got = `A pause of ${rounds[odd]?.pause} ms, after try ${odd}.`;
  const finding = { mistake: "other-pause", tried: OUTAGE_TRIED, got };
  expect(odd, { ...finding, expected: `${PAUSE_MS} ms` }).toBe(-1);
}

export async function stopsDuringPause(check: Check): Promise<void> {
  check.orElse("it connects once more while the server is stopping");
  const { rounds } = await check.once(playOutage);
  const tried = "A connection is refused. During the pause, isStopping() becomes true.";

  const finding = { mistake: "connects-after-stop", tried, got: "It connects again." };
  const stops = { ...finding, expected: "no more connect" };
  expect(rounds.length, stops).toBeLessThanOrEqual(OUTAGE.length);
}
