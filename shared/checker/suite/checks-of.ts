import { basename } from "node:path";
import { afterAll, type TestContext, test } from "vitest";
import { Cannot } from "../cannot.ts";
import { Check } from "../run/check.ts";
import { Resources } from "../run/resources.ts";
import { Run } from "../run/run.ts";
import { hasNoTypeErrors } from "../scenarios/any-step.ts";
import { findStep } from "../steps.ts";
import { findSubject } from "../subject/given.ts";
import { showObjections } from "../subject/type-check.ts";
import { type Outcome, outcomeOf } from "./outcome.ts";

declare module "vitest" {
  interface TestContext {
    /** Given by the commands. An editor's test runner gives none. */
    run?: Run;
  }
  interface TaskMeta {
    outcome?: Outcome | { cannot: string };
  }
}

export type Scenario = (check: Check) => unknown;

/**
 * Gives the `test` function for the step that a test file is named after. Two groups are special:
 * after a failure in `describe("basics")` nothing else runs, and `describe("advice")` never blocks.
 */
export function checksOf(testFile: string, { pages = false } = {}) {
  const resources = new Resources();
  let own: Run | undefined;
  afterAll(() => own?.end().then(() => resources.close()));

  return (name: string, scenario: Scenario): void =>
    test(name, async (context) => {
      if (!context.run)
        own ??= new Run(findSubject(findStep(basename(testFile, ".test.ts"))), resources);
      const run = context.run ?? (own as Run);
      if (!run.halted) run.prepare(pages);
      try {
        const outcome = await play(run, scenario, context.task);
        context.task.meta.outcome = outcome;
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

async function play(run: Run, scenario: Scenario, task: TestContext["task"]): Promise<Outcome> {
  if (run.halted && !(run.typesAreDue && scenario === hasNoTypeErrors)) {
    return { status: "not-run", reason: run.halted };
  }
  const [check, name, group] = [new Check(run), task.name, task.suite?.name];
  const error = await (async () => void (await scenario(check)))().catch((thrown) => thrown);
  const outcome = await outcomeOf(check, error, group === "advice").finally(() => check.end());
  const { finding, status } = outcome;
  if (!finding) return outcome;

  const isFirstFailure = status === "failed" && run.found.every(({ isAdvice }) => isAdvice);
  run.found.push({ name, group, isAdvice: status === "advice" });
  if (group === "basics" || run.stopAtFirstFinding) run.halted ??= `First this must pass: ${name}`;
  // After a syntax error, all else that TypeScript says is noise.
  if (isFirstFailure && finding.mistake !== "does-not-compile") {
    run.typesAreDue = !run.stopAtFirstFinding && !run.cancelled;
    const objections = showObjections(await run.objections(), 2);
    if (objections)
      finding.types = `TypeScript objects to this, which may be the cause:\n${objections}`;
  }
  return outcome;
}
