import { atMost } from "./at-most.ts";
import { type Job, type JobStore, LEASE_MS } from "./job-store.ts";
import type { Part } from "./part.ts";

/** The longest sleep, in case a wake-up was missed. It is also far below what a timer can hold. */
const LOOK_AGAIN_MS = 30_000;
const AFTER_ERROR_MS = 1000;

/**
 * Claims each job when it is due and hands it to `run`, one at a time. Gives a function that stops
 * the loop, after the job in hand.
 */
export function startJobLoop(jobs: JobStore, run: (job: Job) => Promise<void>) {
  let stopped = false;
  let woken = false;
  let endSleep = (): void => {};
  const stopListening = jobs.listen(() => {
    woken = true;
    endSleep();
  });

  /** Runs one job if one is due, and gives the milliseconds to sleep. */
  async function turn(): Promise<number> {
    const due = await jobs.nextDue();
    const now = Date.now();
    if (due === undefined || due > now) return Math.min((due ?? Infinity) - now, LOOK_AGAIN_MS);
    const job = await jobs.claim(now, now + LEASE_MS);
    // Another server was quicker.
    if (!job) return 20;
    // A handler that never ends must not hold up every other job for ever.
    await atMost(LEASE_MS, run(job));
    // SQLite answers without leaving the event loop, so a long queue would shut requests out.
    await new Promise((resolve) => setImmediate(resolve));
    return 0;
  }

  async function loop(): Promise<void> {
    while (!stopped) {
      woken = false;
      const sleep = await turn().catch((error) => {
        console.error("The job queue will try again:", error);
        return AFTER_ERROR_MS;
      });
      if (sleep === 0 || woken || stopped) continue;
      await atMost(sleep, new Promise<void>((resolve) => (endSleep = resolve)));
    }
  }

  const ended = loop();
  return async function stop(): Promise<void> {
    stopped = true;
    stopListening();
    endSleep();
    await ended;
  };
}

/** The loop as a part. Jobs make calls, so it starts after the web part and stops before it. */
export function workerPart(jobs: JobStore, run: (job: Job) => Promise<void>): Part {
  let stop: (() => Promise<void>) | undefined;
  return {
    name: "worker",
    needs: ["web"],
    start() {
      stop = startJobLoop(jobs, run);
    },
    stop: () => stop?.(),
  };
}
