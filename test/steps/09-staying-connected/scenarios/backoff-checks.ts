// What must be true of step 9's backoff.ts.
import {
  blame,
  type Check,
  expect,
  type MistakeId,
} from "../../../../shared/checker/scenarios/kit.ts";
import { soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { allFit, fits, growthCause, overflowCause, resetCause } from "./recovery-causes.ts";
import type { RecoveryTrials } from "./recovery-trials.ts";

const trial = soloTrials<RecoveryTrials>(new URL("recovery-trials.ts", import.meta.url));

const inSeconds = (ms: unknown): string =>
  typeof ms === "number" ? (ms / 1000).toFixed(2) : "no number";

/** The limits are in seconds. */
function expectWaits(waits: number[], limits: number[], mistake: MistakeId): void {
  const expected = `waits of ${limits.map((limit) => `${limit / 2}–${limit}`).join(", ")} s`;
  const at = limits.findIndex((limit, i) => !fits(waits[i], limit));
  const all = waits.slice(0, limits.length).map(inSeconds).join(", ");
  const got = `waits of ${all} s\nThe first that is wrong is number ${at + 1}.`;
  expect(allFit(waits, limits), blame(mistake, expected, got)).toBe(true);
}

export async function grows(check: Check): Promise<void> {
  const tried = "closed(), again and again, with no opened() between";
  const { waits, another, crowd, afterOpening } = await trial(check, "failures", tried);
  const fresh = "a first wait of 0.5–1 s from a second createBackoff()";
  const shared = blame("pages-share-variables", fresh, `${inSeconds(another)} s`);
  expect(waits[0] <= 2001 && another >= 7000, shared).toBe(false);

  const cause = growthCause(crowd, afterOpening);
  const hasJitter = crowd[0].least !== crowd[0].most;
  if (cause === "wait-out-of-range" && hasJitter) check.task = 2;
  expectWaits(waits, [1, 2, 4, 8, 16], cause);
  expectWaits(waits, [1, 2, 4, 8, 16, 30, 30, 30, 30, 30], cause ?? "wait-not-capped");
  const odd = waits.findIndex((ms, i) => i >= 10 && !fits(ms, 30));
  const got = `Wait ${odd + 1} is ${waits[odd] === null ? "no number" : `${waits[odd]} ms`}.`;
  const overflow = cause ?? overflowCause(waits, odd);
  expect(odd, blame(overflow, "15–30 s for every later wait", got)).toBe(-1);
}

export async function spreadsCrowd(check: Check): Promise<void> {
  const rounds = await trial(check, "crowd", "200 pages fail together, ten times");
  for (const [i, { least, most, together }] of rounds.entries()) {
    const limit = Math.min(1000 * 2 ** i, 30_000);
    const isSpread = most - least > limit / 50 && together < 50;
    const isWholeRange = least <= limit * 0.65 && most >= limit * 0.85;
    const inRange = fits(least, limit / 1000) && fits(most, limit / 1000);
    const expected = `after failure ${i + 1}, waits all over ${limit / 2}–${limit} ms`;
    const same = together > 1 ? `, and ${together} of them are the same` : "";
    const got = `They are ${Math.round(least)}–${Math.round(most)} ms${same}.`;
    const cause = isSpread ? "wait-out-of-range" : "no-jitter";
    expect(isSpread && isWholeRange && inRange, blame(cause, expected, got)).toBe(true);
  }
}

export async function resetsAfterSteadySocket(check: Check): Promise<void> {
  const tried =
    "Four failures, a socket that stays open for 5.1 seconds, and four more failures. Then one that stays for a minute, and two failures.";
  const [waits, limits] = [
    await trial(check, "steady", tried),
    [1, 2, 4, 8, 1, 2, 4, 8, 16, 1, 2, 4],
  ];
  expectWaits(waits, limits, resetCause(waits, limits));
}

export async function countsShortSocketAsFailure(check: Check): Promise<void> {
  const waits = await trial(check, "flapping", "Five sockets that each stay open for 4.9 seconds");
  const limits = [1, 2, 4, 8, 16];
  expectWaits(waits, limits, resetCause(waits, limits));
}
