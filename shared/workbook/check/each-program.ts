import { onLeave, unlessLeaving } from "../process/leave.ts";
import { explainProblem } from "../set-up/problems.js";
import type { Checker } from "./checker.ts";
import { CheckerPool } from "./checker-pool.ts";

export interface Work<T> {
  judge(path: string, checker: Checker): Promise<T>;
  /** What stands for a program whose judging threw. It does not stop the rest. */
  failed(path: string, error: string): T;
  /** Called in the order of the paths, as soon as that order allows. */
  onResult?(result: T): void;
}

export async function judgeEach<T>(paths: string[], work: Work<T>): Promise<T[]> {
  const pool = new CheckerPool(paths.length);
  onLeave(() => pool.close());
  let done = 0;
  const showProgress = (): void =>
    showStatus(paths.length > 1 ? `Checked ${done} of ${paths.length}.` : "Trying the app…");
  const coming = paths.map(async (path) => {
    try {
      return await unlessLeaving(pool.use((checker) => work.judge(path, checker)));
    } catch (error) {
      return work.failed(path, explainProblem(error) ?? `${Object(error).message}`);
    } finally {
      done++;
      showProgress();
    }
  });

  const results: T[] = [];
  for (const next of coming) {
    showProgress();
    const result = await next;
    results.push(result);
    showStatus("");
    work.onResult?.(result);
  }
  return results;
}

/** A line that the next one replaces. Only a terminal gets it. */
function showStatus(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== "dumb") process.stderr.write(`\r\x1b[K${text}`);
}
