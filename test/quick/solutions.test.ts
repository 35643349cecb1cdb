// Each step can be passed, and is not passed yet. `npm run prove` tries the wrong programs.
import { beforeEach, describe, expect, test } from "vitest";
import { allSteps } from "../../shared/checker/steps.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { catalogueOf } from "../support/catalogue.ts";
import { useChecker } from "../support/checking.ts";
import { scratchFolder } from "../support/programs.ts";
import { needsStep } from "../support/tools.ts";

const check = useChecker();

describe.for(allSteps())("$name", (step) => {
  beforeEach((context) => needsStep(context, step));

  test("the solution passes with no advice", async () => {
    const { passed, finding, shown } = await check(step.number, step.solution, "step");
    expect([passed, finding], shown).toEqual([true, undefined]);
  });

  test("the starter fails for the reason that its first TODO names", async () => {
    const { starter } = await catalogueOf(step.name);
    const { passed, finding, shown } = await check(
      step.number,
      scratchFolder(starterOf(step)),
      "step",
    );
    expect([passed, finding?.mistake], shown).toEqual([false, starter]);
  });
});
