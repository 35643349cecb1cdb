import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { atMost } from "../../chat/service/at-most.ts";
import { Cannot } from "../../checker/cannot.ts";
import { CLOSE_LIMIT_MS } from "../../checker/limits.ts";
import type { AppReview, ReviewOptions } from "../../checker/review/result.ts";
import type { Step } from "../../checker/steps.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type { Haste } from "../../checker/suite/ahead.ts";
import type { CheckResult, Verdict } from "../../checker/verdict.ts";
import type { Answer, Job, News, Order } from "./worker.ts";

export interface CheckOptions extends Haste {
  /** Gets the result of the check that failed `last`, as soon as there is one. It is no verdict. */
  onNews?(news: CheckResult): void;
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
    const { stopAtFirstFinding = false, last, lanes } = options;
    return this.#ask({ testFile, subject, stopAtFirstFinding, haste: { last, lanes } }, options);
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

  #ask<T>(job: Job, options: CheckOptions = {}): Promise<T> {
    const answer = this.#queue.then(() => this.#run<T>(job, options));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  async #run<T>(job: Job, { signal, onNews }: CheckOptions): Promise<T> {
    signal?.throwIfAborted();
    const cancel = (): void => this.#send("cancel");
    signal?.addEventListener("abort", cancel);
    this.#send({ ...job, keepWarm: this.keepWarm });
    const answered = new Promise<Answer<T>>((resolve) => {
      this.#worker.on("message", (message: Answer<T> | News) => {
        if (!("news" in message)) resolve(message);
        else if (!signal?.aborted) onNews?.(message.news);
      });
    });
    const ended = this.#exited.then(
      () => ({ fault: "Their thread has ended." }),
      (error) => ({ fault: `${error.stack}` }),
    );
    const answer = await Promise.race([answered, ended]);
    this.#worker.removeAllListeners("message");
    signal?.removeEventListener("abort", cancel);
    signal?.throwIfAborted();
    if ("result" in answer) return answer.result;
    if ("cannot" in answer) throw new Cannot(answer.cannot);
    throw new Cannot(
      `The checks themselves broke. This is no fault of your code.\n${answer.fault}`,
    );
  }
}
