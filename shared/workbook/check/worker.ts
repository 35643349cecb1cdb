// The thread in which the commands' checks are played. Learners' code never runs in it.
import { parentPort } from "node:worker_threads";
import { Cannot } from "../../checker/cannot.ts";
import { IDLE_BEFORE_WARM_UP_MS } from "../../checker/limits.ts";
import { freeMemory } from "../../checker/process/free-memory.ts";
import type { AppReview, ReviewOptions } from "../../checker/review/result.ts";
import { Resources } from "../../checker/run/resources.ts";
import { Run } from "../../checker/run/run.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type { Haste } from "../../checker/suite/ahead.ts";
import { readTestFile, verdictOf } from "../../checker/suite/step-checks.ts";
import type { CheckResult, Verdict } from "../../checker/verdict.ts";

export type Job =
  | { testFile: string; subject: Subject; stopAtFirstFinding: boolean; haste: Haste }
  | { folder: string; options: ReviewOptions };

export type Order = (Job & { keepWarm: boolean }) | "cancel" | "close";
export type News = { news: CheckResult };
export type Answer<T> = { result: T } | { cannot: string } | { fault: string };

const resources = new Resources();
let run: Run | undefined;
let ending: Promise<void> | undefined;
let idle: NodeJS.Timeout | undefined;
let [isCancelled, isClosing] = [false, false];
/** What was thrown outside any check. Between two jobs, that concerns nobody. */
let stray: unknown[] = [];

function runFor(subject: Subject, stopAtFirstFinding = false): Run {
  run = new Run(subject, resources, stopAtFirstFinding);
  if (isCancelled || isClosing) void run.cancel();
  else run.prepare(false);
  return run;
}

async function resultOf(job: Job): Promise<Verdict | AppReview> {
  [run, stray] = [undefined, []];
  if ("testFile" in job) {
    const own = runFor(job.subject, job.stopAtFirstFinding);
    const verdict = await verdictOf(own, await readTestFile(job.testFile), job.haste, (news) =>
      parentPort?.postMessage({ news }),
    );
    if (stray.length > 0) throw stray[0];
    return verdict;
  }
  void resources.servers.prepare();
  const { review } = await import("../../checker/review/review.ts");
  return review(job.folder, job.options, runFor);
}

async function answerTo(job: Job): Promise<Answer<Verdict | AppReview>> {
  try {
    return { result: await resultOf(job) };
  } catch (error) {
    if (error instanceof Cannot) return { cannot: error.message };
    return { fault: `${Object(error).stack ?? error}` };
  }
}

process.on("uncaughtException", (error) => stray.push(error));
parentPort?.on("message", async (order: Order) => {
  if (order === "cancel") {
    isCancelled = true;
    return run?.cancel();
  }
  if (order === "close") {
    isClosing = true;
    await run?.cancel();
    // A run's schemas are dropped only if it has ended before the database closes.
    await ending;
    await Promise.allSettled([run?.end()]);
    await resources.close();
    return process.exit();
  }
  isCancelled = false;
  clearTimeout(idle);
  await ending;
  parentPort?.postMessage(await answerTo(order));
  idle = setTimeout(
    () => void ending?.then(() => resources.warmUp()).then(freeMemory),
    IDLE_BEFORE_WARM_UP_MS,
  );
  // Nobody waits while the processes are stopped.
  ending = Promise.allSettled([run?.end()]).then(() => {
    if (order.keepWarm && !isClosing) void resources.replenish();
  });
});
