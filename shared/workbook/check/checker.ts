import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { BroadcastChannel } from "node:worker_threads";
import type {} from "vitest";
import { createVitest, type TestCase, type Vitest } from "vitest/node";
import { Cannot } from "../cannot.ts";
import { ROOT } from "../paths.ts";
import type { Step } from "../work/steps.ts";
import { keptWorkerPool } from "./kept-worker.ts";
import type { Check, Job, Report, Verdict } from "./results.ts";
import type { Target } from "./target.ts";

declare module "vitest" {
  interface ProvidedContext {
    job?: Job & { channel: string };
  }
  interface TaskMeta {
    report?: Report;
    problem?: string;
  }
}

export interface CheckOptions {
  /** Cancels the check, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  stopAtFirstFinding?: boolean;
}

/** Runs steps' test files, one at a time, in a vitest that stays warm between them. */
export class Checker {
  #pool = keptWorkerPool();
  #vitest: Promise<Vitest>;
  #queue: Promise<unknown> = Promise.resolve();
  /** The way to tell the kit, in the worker, to cancel or to stop its processes. */
  #channel = new BroadcastChannel(randomUUID());
  #used = false;

  /** With `keepWarm`, processes for the next check are started ahead. Always call `close`. */
  constructor(private readonly keepWarm: boolean) {
    const silence = (): Writable => new Writable({ write: (_chunk, _encoding, done) => done() });
    const before = { ...process.env };
    this.#vitest = createVitest(
      "test",
      {
        root: ROOT,
        config: false,
        watch: false,
        cache: false,
        reporters: [{}],
        include: ["test/steps/*.test.ts"],
        pool: this.#pool,
        isolate: false,
        maxWorkers: 1,
        testTimeout: 120_000,
        hookTimeout: 120_000,
      },
      { logLevel: "silent" },
      { stdout: silence(), stderr: silence() },
    ).then(async (vitest) => {
      await vitest.standalone();
      if (before.NODE_ENV === undefined) delete process.env.NODE_ENV;
      return vitest;
    });
  }

  check(step: Step, target: Target, options: CheckOptions = {}): Promise<Verdict> {
    const verdict = this.#queue.then(() => this.#run(step, target, options));
    this.#queue = verdict.catch(() => {});
    return verdict;
  }

  async close(): Promise<void> {
    if (this.#used) {
      const stopped = once(this.#channel as unknown as EventTarget, "message");
      this.#channel.postMessage("close");
      await Promise.race([stopped, sleep(3000, undefined, { ref: false })]);
    }
    this.#channel.close();
    await this.#pool.close();
  }

  async #run(step: Step, target: Target, options: CheckOptions): Promise<Verdict> {
    const { signal, stopAtFirstFinding = false } = options;
    const vitest = await this.#vitest;
    signal?.throwIfAborted();
    const channel = Reflect.get(this.#channel, "name");
    vitest.provide("job", { target, keepWarm: this.keepWarm, stopAtFirstFinding, channel });
    // The message is repeated, since the kit may not have started this job when the first comes.
    let cancelling: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      cancelling = setInterval(() => this.#channel.postMessage("cancel"), 10);
    };
    signal?.addEventListener("abort", cancel);
    this.#used = true;
    const file = vitest.getRootProject().createSpecification(step.testFile.replaceAll("\\", "/"));
    const { testModules, unhandledErrors } = await vitest.runTestSpecifications([file]);
    signal?.removeEventListener("abort", cancel);
    clearInterval(cancelling);
    signal?.throwIfAborted();

    const module = testModules.find(({ moduleId }) => moduleId === file.moduleId);
    const [fault] = [...(module?.errors() ?? []), ...unhandledErrors];
    if (fault || !module) throw checkerFault(fault);
    const checks = [...module.children.allTests()].map(checkOf);
    const passed = checks.every(({ status }) => status !== "failed" && status !== "not-run");
    return { passed, checks };
  }
}

function checkOf(test: TestCase): Check {
  const { report } = test.meta();
  if (!report) throw checkerFault(test.result().errors?.[0]);
  if ("cannot" in report) throw new Cannot(report.cannot);
  return { name: test.name, ...report };
}

function checkerFault(error: unknown): Cannot {
  const { message, stack } = Object(error);
  return new Cannot(
    `The checks themselves broke. This is no fault of your code.\n${stack ?? message}`,
  );
}
