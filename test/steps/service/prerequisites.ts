import type { RunnerTask, TestContext } from "vitest";
import { notRun } from "../../kit/index.ts";

const checksIn = (task: RunnerTask): RunnerTask[] =>
  "tasks" in task ? task.tasks.flatMap(checksIn) : [task];

/**
 * Begins a check that builds on earlier ones: all of them, or those of one group or name. After one
 * of those has failed, this one would fail too, and name a cause that is not there.
 */
export function buildsOn(context: TestContext, only?: string): void {
  const failed = checksIn(context.task.file).find(
    ({ name, suite, result }) =>
      result?.state === "fail" && (!only || only === name || only === suite?.name),
  );
  if (failed) notRun(context, `First this must pass: ${failed.name}`);
}
