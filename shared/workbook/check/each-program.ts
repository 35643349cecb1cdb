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

export function judgeEach<T>(paths: string[], work: Work<T>): Promise<T[]> {
  const judge = (path: string, checker: Checker): Promise<T> =>
    work
      .judge(path, checker)
      .catch((error) => work.failed(path, explainProblem(error) ?? `${Object(error).message}`));
  return inPool(paths, judge, work.onResult);
}

/** Gives each item a checker as one comes free, and shows how far it is. */
export async function inPool<Item, T>(
  items: Item[],
  judge: (item: Item, checker: Checker) => Promise<T>,
  onResult?: (result: T) => void,
): Promise<T[]> {
  const pool = new CheckerPool(items.length);
  onLeave(() => pool.close());
  let done = 0;
  const showProgress = (): void =>
    showStatus(items.length > 1 ? `Checked ${done} of ${items.length}.` : "Checking…");
  const coming = items.map(async (item) => {
    const result = await unlessLeaving(pool.use((checker) => judge(item, checker)));
    done++;
    showProgress();
    return result;
  });

  const results: T[] = [];
  for (const next of coming) {
    showProgress();
    const result = await next;
    results.push(result);
    showStatus("");
    onResult?.(result);
  }
  return results;
}

/** A line that the next one replaces. Only a terminal gets it. */
function showStatus(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== "dumb") process.stderr.write(`\r\x1b[K${text}`);
}
