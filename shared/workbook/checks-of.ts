// What a step's test file declares its checks with, and how plain vitest shows their verdict.
import { basename, dirname } from "node:path";
import type { File } from "@vitest/runner";
import { getTests } from "@vitest/runner/utils";
import { type TestContext, test } from "vitest";
import { Cannot } from "../checker/cannot.ts";
import type { Finding } from "../checker/finding.ts";
import { Resources } from "../checker/run/resources.ts";
import { Run } from "../checker/run/run.ts";
import { findStep, type Step } from "../checker/steps.ts";
import { findSubject } from "../checker/subject/given.ts";
import type { Planned, Scenario } from "../checker/suite/play.ts";
import { metaFor, type StepOptions, verdictOf } from "../checker/suite/step-checks.ts";
import { firstFinding, type Verdict } from "../checker/verdict.ts";

type Rest = [Scenario] | [Pick<Planned, "needs">, Scenario];

/**
 * Gives the `test` function for the step whose folder holds the test file. `Planned` says what the
 * groups "task 3", "basics" and "advice" mean, and what `needs` does.
 */
export function checksOf(testFile: string, options: StepOptions = {}) {
  const step = (): Step => findStep(basename(dirname(testFile)));
  let verdict: Promise<Verdict> | undefined;

  return (name: string, ...rest: Rest): void => {
    const [{ needs }, scenario] = rest.length === 2 ? rest : [{ needs: [] }, ...rest];
    // The runner has a time limit of its own for each check.
    const declared = { meta: metaFor({ ...options, needs, scenario }), timeout: 0 };
    test(name, declared, async (context) => {
      // A check's result depends on those above it, so even a single test plays them all.
      verdict ??= checkOwnCode(step(), context.task.file);
      await report(step(), await verdict, context);
    });
  };
}

async function checkOwnCode(step: Step, file: File): Promise<Verdict> {
  const { portInUse } = await import("./work/port-in-use.ts");
  const resources = new Resources();
  let run: Run | undefined;
  try {
    run = new Run(findSubject(step, undefined, portInUse()), resources);
    return await verdictOf(run, file);
  } catch (error) {
    throw error instanceof Cannot ? errorAt("No verdict", error.message, "") : error;
  } finally {
    await run?.end();
    await resources.close();
  }
}

async function report(step: Step, verdict: Verdict, { task, skip }: TestContext): Promise<void> {
  // The commands load this file too, and need none of this.
  const { showCheckLine, showFinding } = await import("./show/verdict.ts");
  const check = verdict.checks[getTests(task.file).indexOf(task)];
  if (check.reason) skip(check.reason);
  if (!check.finding) return;
  const hint = check === firstFinding(verdict) ? `\n\nStuck? npm run hint ${step.number}` : "";
  const text = `${showCheckLine(check)}\n\n${await showFinding(step, check)}${hint}\n`;
  if (check.status === "failed")
    throw errorAt("Not yet", `\n${text}`, check.name, check.finding.at);
  console.log(text);
  skip(`Advice: ${check.problem}`);
}

/** Its stack is the learner's line. Vitest shows errors with one stack as one, so `key` is in it. */
function errorAt(name: string, message: string, key: string, at?: Finding["at"]): Error {
  const frame = at ? `\n    at ${at.file}:${at.line}:${at.text.search(/\S|$/) + 1}` : "";
  return Object.assign(new Error(message), { name, stack: key + frame });
}
