import { basename, dirname } from "node:path";
import type { Test } from "@vitest/runner";
import { getNames, getTests } from "@vitest/runner/utils";
import { afterAll, test } from "vitest";
import { Cannot } from "../cannot.ts";
import type { Finding } from "../finding.ts";
import { Resources } from "../run/resources.ts";
import { Run } from "../run/run.ts";
import { resultOfStart } from "../run/unlisted.ts";
import { findStep } from "../steps.ts";
import { findSubject } from "../subject/given.ts";
import type { Outcome } from "./outcome.ts";
import { play, type Scenario } from "./play.ts";

declare module "vitest" {
  interface TestContext {
    /** Given by the commands. An editor's test runner gives none. */
    run?: Run;
  }
  interface TaskMeta {
    outcome?: Outcome | { cannot: string };
  }
}

export type { Scenario };

interface Options {
  pages?: boolean;
  /** The task of each mistake that is made in a late task, and breaks an earlier one's check. */
  taskOf?: Record<string, number>;
}

/**
 * Gives the `test` function for the step whose folder holds the test file. Three groups are
 * special, and may lie within each other. `describe("task 3")` checks the lesson's task 3. After a
 * failure in `describe("basics")` nothing else runs. `describe("advice")` never blocks.
 */
export function checksOf(testFile: string, { pages = false, taskOf = {} }: Options = {}) {
  const resources = new Resources();
  let own: Run | undefined;
  afterAll(() => own?.end().then(() => resources.close()));
  let finishStart: (() => Promise<void>) | undefined;
  afterAll(() => finishStart?.());

  return (name: string, scenario: Scenario): void =>
    test(name, async (context) => {
      if (!context.run)
        own ??= new Run(findSubject(findStep(basename(dirname(testFile)))), resources);
      const run = context.run ?? (own as Run);
      if (!run.halted) run.prepare(pages);
      try {
        const groups = getNames(context.task).slice(1, -1);
        const outcome = await play(run, scenario, name, groups);
        const rest = outcome.status === "passed" ? run.restOfStart : undefined;
        run.restOfStart = undefined;
        if (rest && context.run) finishStart = () => amend(context.task, run, rest);
        // An editor shows each test's result as soon as it ends.
        const late = context.run ? undefined : await rest?.();
        if (late) Object.assign(outcome, resultOfStart(late));
        if (late && stopsAll(late)) run.halted = `First this must pass: ${name}`;
        const task = taskOf[outcome.finding?.mistake ?? ""] ?? outcome.task;
        context.task.meta.outcome = { ...outcome, task };
        if (outcome.reason) context.skip(outcome.reason);
        if (outcome.finding) throw new Error(JSON.stringify(outcome.finding, null, 2));
      } catch (error) {
        if (error instanceof Cannot) {
          run.halted = error.message;
          context.task.meta.outcome = { cannot: error.message };
        }
        throw error;
      }
    });
}

const stopsAll = (finding: Finding): boolean => resultOfStart(finding).status === "failed";

/** Gives the check that the server starts the rest of its result, once the others have run. */
async function amend(start: Test, run: Run, rest: () => Promise<Finding | undefined>) {
  if (run.cancelled || (run.stopAtFirstFinding && run.found.length > 0)) return;
  try {
    const finding = await rest();
    if (!finding) return;
    start.meta.outcome = { ...start.meta.outcome, ...resultOfStart(finding) };
    const tests = stopsAll(finding) ? getTests(start.file) : [];
    for (const { meta } of tests.slice(tests.indexOf(start) + 1)) {
      const { task } = Object(meta.outcome);
      meta.outcome = { status: "not-run", task, reason: `First this must pass: ${start.name}` };
    }
  } catch (error) {
    if (!(error instanceof Cannot)) throw error;
    start.meta.outcome = { cannot: error.message };
  }
}
