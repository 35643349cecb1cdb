import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { atMost } from "../../chat/service/at-most.ts";
import { Cannot } from "../../checker/cannot.ts";
import { CLOSE_LIMIT_MS } from "../../checker/limits.ts";
import type { AppReview, ReviewOptions } from "../../checker/review/result.ts";
import type { Step } from "../../checker/steps.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type { Verdict } from "../../checker/verdict.ts";
import type { Answer, Job, Order } from "./worker.ts";

export interface CheckOptions {
  /** Cancels the check, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  stopAtFirstFinding?: boolean;
}

/**
 * Runs steps' test files, one at a time, in a thread that stays loaded between them. In a thread of
 * their own, the checks do not see the traffic of a page that the learner has open.
 */
export class Checker {
  #worker = new Worker(new URL("./start-worker.js", import.meta.url), { execArgv: [] });
  #exited = once(this.#worker, "exit");
  #queue: Promise<unknown> = Promise.resolve();

  /** With `keepWarm`, processes for the next check are started ahead. Always call `close`. */
  constructor(private readonly keepWarm: boolean) {
    this.#exited.catch(() => {});
  }

  check({ testFile }: Step, subject: Subject, options: CheckOptions = {}): Promise<Verdict> {
    const { signal, stopAtFirstFinding = false } = options;
    return this.#ask({ testFile, subject, stopAtFirstFinding }, signal);
  }

  /** Judges an app in its own shape. One that cannot be judged has an `error`. */
  review(folder: string, options: ReviewOptions = {}): Promise<AppReview> {
    return this.#ask({ folder, options });
  }

  async close(): Promise<void> {
    this.#send("close");
    await atMost(
      CLOSE_LIMIT_MS,
      this.#exited.catch(() => {}),
    );
  }

  #send(order: Order): void {
    this.#worker.postMessage(order);
  }

  #ask<T>(job: Job, signal?: AbortSignal): Promise<T> {
    const answer = this.#queue.then(() => this.#run<T>(job, signal));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  async #run<T>(job: Job, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    const cancel = (): void => this.#send("cancel");
    signal?.addEventListener("abort", cancel);
    this.#send({ ...job, keepWarm: this.keepWarm });
    const answer: Answer<T> = await Promise.race([
      once(this.#worker, "message"),
      this.#exited,
    ]).then(
      ([message]) => message || { fault: "Their thread has ended." },
      (error) => ({ fault: `${error.stack}` }),
    );
    signal?.removeEventListener("abort", cancel);
    signal?.throwIfAborted();
    if ("result" in answer) return answer.result;
    if ("cannot" in answer) throw new Cannot(answer.cannot);
    throw new Cannot(
      `The checks themselves broke. This is no fault of your code.\n${answer.fault}`,
    );
  }
}
