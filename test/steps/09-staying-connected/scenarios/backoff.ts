import { createBackoff } from "#learner/09-staying-connected/backoff.ts";
import { STEADY_MS } from "../../../../shared/chat/client/staying-connected.ts";
import {
  blameTask,
  type Cause,
  expectThat,
  pass,
  shownCause,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

const inSeconds = (ms: number): string =>
  Number.isFinite(ms) ? (ms / 1000).toFixed(2) : "no number";

/** A wait must be from half its limit up to its limit, which is in seconds. */
const fits = (ms: number, limit: number): boolean =>
  Number.isFinite(ms) && ms >= limit * 500 - 1 && ms <= limit * 1000 + 1;

const firstUnfit = (waits: number[], limits: number[]): number =>
  limits.findIndex((limit, i) => !fits(waits[i], limit));

function expectWaits(waits: number[], limits: number[], cause: Cause): void {
  const expected = `waits of ${limits.map((limit) => `${limit / 2}–${limit}`).join(", ")} s`;
  const at = firstUnfit(waits, limits);
  const all = waits.slice(0, limits.length).map(inSeconds).join(", ");
  const got = `waits of ${all} s\nThe first that is wrong is number ${at + 1}.`;
  expectThat(at < 0, cause, expected, got);
}

/** The waits after sockets that stayed open for these times. `null` is one that never opened. */
async function waitsAfter(lives: (number | null)[]): Promise<number[]> {
  const backoff = createBackoff();
  const waits: number[] = [];
  // A socket's life counts from when it opened, and not from when the page did.
  await pass(2 * STEADY_MS);
  for (const life of lives) {
    if (life !== null) backoff.opened();
    await pass(life ?? 0);
    waits.push(backoff.closed());
    await pass(Math.min(waits.at(-1) || 0, 30_000));
  }
  return waits;
}

/** The least and the most of each round's waits, for 200 pages that fail together. */
function crowdOf(rounds: number) {
  const pages = Array.from({ length: 200 }, () => createBackoff());
  return Array.from({ length: rounds }, () => {
    const waits = pages.map((page) => page.closed());
    const counts = new Map<number, number>();
    for (const ms of waits) counts.set(ms, (counts.get(ms) ?? 0) + 1);
    const together = Math.max(...counts.values());
    return { least: Math.min(...waits), most: Math.max(...waits), together };
  });
}

/** Why the first waits would be wrong. One page's waits are chance, so a crowd's are looked at. */
async function growthCause(): Promise<string | null> {
  const [crowd, afterOpening] = [crowdOf(7), await waitsAfter([0, 0, 0, 0])];
  if (crowd.some(({ least }) => !Number.isFinite(least))) return null;
  const doubles = (["least", "most"] as const).some((end) =>
    [1, 2, 3].every((i) => Math.abs(crowd[i][end] / crowd[i - 1][end] - 2) < 0.15),
  );
  const [first, capped] = [crowd[0], crowd[6]];
  const areUpperHalves = [first, capped].every(
    (each) => Math.abs(each.least / each.most - 0.5) < 0.05,
  );
  const cause = shownCause({
    "wait-resets-too-soon": fits(capped.most, 1) && firstUnfit(afterOpening, [1, 2, 4, 8]) < 0,
    "wait-does-not-double": !doubles,
    // A limit of one second with a wait above it looks the same, until the cap.
    "first-limit-wrong": areUpperHalves && !fits(first.most * 0.98, 1) && capped.most <= 30_001,
    "wait-out-of-range": !fits(first.least, 1) || !fits(first.most, 1),
  });
  if (cause === "wait-out-of-range" && first.least !== first.most) blameTask(2);
  return cause;
}

export async function grows(): Promise<void> {
  trying("closed(), again and again, with no opened() between");
  const [backoff, other] = [createBackoff(), createBackoff()];
  // From 2 ** 1024 on, a number is Infinity.
  const waits = Array.from({ length: 1100 }, () => backoff.closed());
  const another = other.closed();
  const isShared = waits[0] <= 2001 && Number.isFinite(another) && another >= 7000;
  const fresh = "a first wait of 0.5–1 s from a second createBackoff()";
  expectThat(!isShared, "pages-share-variables", fresh, `${inSeconds(another)} s`);

  const cause = await growthCause();
  expectWaits(waits, [1, 2, 4, 8, 16], cause);
  expectWaits(waits, [1, 2, 4, 8, 16, 30, 30, 30, 30, 30], cause ?? "wait-not-capped");
  const at = waits.findIndex((ms, i) => i >= 10 && !fits(ms, 30));
  const got = `Wait ${at + 1} is ${Number.isFinite(waits[at]) ? `${waits[at]} ms` : "no number"}.`;
  const overflow = { "wait-overflows": at > 30 || !(waits[at] > 1001 && waits[at] < 60_000) };
  expectThat(at < 0, cause ?? overflow, "15–30 s for every later wait", got);
}

export function spreadsCrowd(): void {
  trying("200 pages fail together, ten times");
  for (const [i, { least, most, together }] of crowdOf(10).entries()) {
    const limit = Math.min(1000 * 2 ** i, 30_000);
    const isSpread = most - least > limit / 50 && together < 50;
    const isWholeRange = least <= limit * 0.65 && most >= limit * 0.85;
    const inRange = fits(least, limit / 1000) && fits(most, limit / 1000);
    const expected = `after failure ${i + 1}, waits all over ${limit / 2}–${limit} ms`;
    const same = together > 1 ? `, and ${together} of them are the same` : "";
    const got = `They are ${Math.round(least)}–${Math.round(most)} ms${same}.`;
    expectThat(isSpread, "no-jitter", expected, got);
    expectThat(isWholeRange && inRange, "wait-out-of-range", expected, got);
  }
}

/** A limit of 1 follows each socket that lasted. */
async function expectWaitsAfter(lives: (number | null)[], limits: number[]): Promise<void> {
  const waits = await waitsAfter(lives);
  const at = firstUnfit(waits, limits);
  if (!Number.isFinite(waits[at])) return expectWaits(waits, limits, null);
  const isReset = limits[at] === 1;
  expectWaits(waits, limits, {
    "wait-resets-too-soon": !isReset && waits[at] < limits[at] * 500,
    "first-limit-wrong": isReset && waits[at] <= 2001,
    "reset-too-late": isReset && waits[at + 1] <= 2001,
    "wait-never-resets": isReset && at > 0,
  });
}

export async function resetsAfterSteadySocket(): Promise<void> {
  trying(
    "Four failures, a socket that stays open for 5.1 seconds, and four more failures. Then one that stays for a minute, and two failures.",
  );
  const four = [null, null, null, null];
  const lives = [...four, STEADY_MS + 100, ...four, 60_000, 100, null];
  await expectWaitsAfter(lives, [1, 2, 4, 8, 1, 2, 4, 8, 16, 1, 2, 4]);
}

export async function countsShortSocketAsFailure(): Promise<void> {
  trying("Five sockets that each stay open for 4.9 seconds");
  await expectWaitsAfter(Array(5).fill(STEADY_MS - 100), [1, 2, 4, 8, 16]);
}
