// The one place that drives vitest. It uses vitest's runner by itself, which needs no Vite server
// and no new process for each run. Learners' code never runs in this thread.
import { pathToFileURL } from "node:url";
import { parentPort } from "node:worker_threads";
import { startTests, type VitestRunnerConfig } from "@vitest/runner";
import { getTests } from "@vitest/runner/utils";
import { Cannot } from "../../checker/cannot.ts";
import { CHECK_LIMIT_MS } from "../../checker/limits.ts";
import { ROOT } from "../../checker/paths.ts";
import type { AppReview, ReviewOptions } from "../../checker/review/result.ts";
import { Resources } from "../../checker/run/resources.ts";
import { Run } from "../../checker/run/run.ts";
import { findStep } from "../../checker/steps.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type {} from "../../checker/suite/checks-of.ts";
import { type CheckResult, hasPassed, type Verdict } from "../../checker/verdict.ts";

export type Job =
  | { testFile: string; subject: Subject; stopAtFirstFinding: boolean }
  | { folder: string; options: ReviewOptions };

export type Order = (Job & { keepWarm: boolean }) | "cancel" | "close";
export type Answer =
  { verdict: Verdict } | { review: AppReview } | { cannot: string } | { fault: string };

const config: VitestRunnerConfig = {
  root: ROOT,
  name: undefined,
  setupFiles: [],
  passWithNoTests: false,
  testNamePattern: undefined,
  allowOnly: true,
  sequence: { seed: 0, hooks: "stack", setupFiles: "list" },
  chaiConfig: undefined,
  maxConcurrency: 1,
  testTimeout: CHECK_LIMIT_MS,
  hookTimeout: CHECK_LIMIT_MS,
  retry: 0,
  includeTaskLocation: false,
  tags: [],
  tagsFilter: undefined,
  strictTags: false,
};

const faultOf = (error: unknown): Answer => ({ fault: `${Object(error).stack ?? error}` });

async function runFile(testFile: string, run: Run): Promise<Answer> {
  const stray: unknown[] = [];
  const noteStray = (error: unknown): number => stray.push(error);
  process.on("uncaughtException", noteStray);
  const [file] = await startTests([testFile], {
    config,
    // Node runs a module once for each address, and a test file must declare its tests each time.
    importFile: () => import(`${pathToFileURL(testFile)}?${performance.now()}`),
    extendTaskContext: (context) => Object.assign(context, { run }),
  });
  await run.end();
  process.off("uncaughtException", noteStray);

  const [fault] = [...(file.result?.errors ?? []), ...stray];
  if (fault) return faultOf(fault);
  const checks: CheckResult[] = [];
  for (const { name, meta, result } of getTests(file)) {
    if (!meta.outcome) return faultOf(result?.errors?.[0]);
    if ("cannot" in meta.outcome) return meta.outcome;
    checks.push({ name, ...meta.outcome });
  }
  return { verdict: { passed: hasPassed(checks), checks } };
}

function serve(): void {
  const resources = new Resources();
  let run: Run | undefined;
  let isClosing = false;

  function runFor(subject: Subject, stopAtFirstFinding = false): Run {
    run = new Run(subject, resources, stopAtFirstFinding);
    run.prepare(false);
    return run;
  }

  async function checkStep(step: number, subject: Subject): Promise<Verdict> {
    if (run?.cancelled) throw new Error(run.halted);
    await run?.end();
    const answer = await runFile(findStep(step).testFile, runFor(subject));
    if ("verdict" in answer) {
      // An app in its own shape follows no lesson, and so has no tasks.
      const { passed, checks } = answer.verdict;
      return { passed, checks: checks.map(({ task: _, ...check }) => check) };
    }
    throw "cannot" in answer ? new Cannot(answer.cannot) : new Error(Object(answer).fault);
  }

  async function answerTo(job: Job): Promise<Answer> {
    if ("testFile" in job)
      return runFile(job.testFile, runFor(job.subject, job.stopAtFirstFinding));
    run = undefined;
    void resources.servers.prepare();
    const { review } = await import("../../checker/review/review.ts");
    const done = review(job.folder, job.options, { runFor, checkStep });
    return { review: await done.finally(() => run?.end()) };
  }

  // What a run leaves behind may still fail, and concerns nobody.
  process.on("uncaughtException", () => {});
  parentPort?.on("message", async (order: Order) => {
    if (order === "cancel") return run?.cancel();
    if (order === "close") {
      isClosing = true;
      await run?.cancel();
      await Promise.allSettled([run?.end(), resources.close()]);
      return process.exit();
    }
    parentPort?.postMessage(await answerTo(order).catch(faultOf));
    if (order.keepWarm && !isClosing) await resources.replenish();
  });
}

serve();
