import { beforeEach, describe, expect, test } from "vitest";
import type { Step } from "../../shared/checker/steps.ts";
import { needsOf } from "../../shared/workbook/serve/needs.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { catalogueOf } from "../support/catalogue.ts";
import { useChecker } from "../support/checking.ts";
import { scratchFolder } from "../support/programs.ts";
import { needsStep } from "../support/tools.ts";

/**
 * Each step can be passed, and is not passed yet. Both are checked as `npm test N solution` does,
 * with no type check. `npm run prove` adds that, and tries the wrong programs.
 */
export function testSolutions(steps: Step[]): void {
  const check = useChecker(false);

  describe.for(steps)("$name", (step) => {
    beforeEach((context) => {
      const note = `step ${step.number}. It needs PostgreSQL, so npm run prove tests it.`;
      context.skip(needsOf(step).postgres, note);
      return needsStep(context, step);
    });

    test("the solution passes with no advice", async () => {
      const { passed, finding, shown } = await check(step.number, step.solution, "solution");
      expect([passed, finding], shown).toEqual([true, undefined]);
    });

    test("the starter fails for the reason that its first TODO names", async () => {
      const { starter } = await catalogueOf(step.name);
      const folder = scratchFolder(starterOf(step));
      const { passed, finding, shown } = await check(step.number, folder, "solution");
      expect([passed, finding?.mistake], shown).toEqual([false, starter]);
    });
  });
}
