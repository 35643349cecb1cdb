// The one place that drives vitest. It uses vitest's runner by itself, which needs no Vite server
// and no new process for each run. Learners' code never runs in this thread.
import { pathToFileURL } from "node:url";
import { parentPort } from "node:worker_threads";
import { startTests, type VitestRunnerConfig } from "@vitest/runner";
import { getTests } from "@vitest/runner/utils";
import { CHECK_LIMIT_MS } from "../../checker/limits.ts";
import { ROOT } from "../../checker/paths.ts";
import { Resources } from "../../checker/run/resources.ts";
import { Run } from "../../checker/run/run.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type {} from "../../checker/suite/checks-of.ts";
import type { CheckResult, Verdict } from "../../checker/verdict.ts";

interface Job {
  testFile: string;
  subject: Subject;
  stopAtFirstFinding: boolean;
  keepWarm: boolean;
}

export type Order = Job | "cancel" | "close";
export type Answer = { verdict: Verdict } | { cannot: string } | { fault: string };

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
  const passed = checks.every(({ status }) => status !== "failed" && status !== "not-run");
  return { verdict: { passed, checks } };
}

function serve(): void {
  const resources = new Resources();
  let run: Run | undefined;
  let isClosing = false;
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
    run = new Run(order.subject, resources, order.stopAtFirstFinding);
    run.prepare(false);
    parentPort?.postMessage(await runFile(order.testFile, run).catch(faultOf));
    if (order.keepWarm && !isClosing) await resources.replenish();
  });
}

serve();
