import fc from "fast-check";
import { test } from "vitest";
import { mutantsOf } from "../../../scripts/mutate/mutants.ts";
import { allSteps, findStep } from "../../../shared/checker/steps.ts";
import { codeOf, readFiles } from "../../../shared/checker/subject/folder.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { beginSaving, solveBreakAndMend } from "../../support/saves.ts";
import { needsStep } from "../../support/tools.ts";

// The short soak has one step of each kind: with pages, with a curl file, and with two servers.
const isShort = Boolean(process.env.WORKBOOK_SHORT_SOAK);
const steps = isShort ? [2, 7, 14].map(findStep) : allSteps().slice(1);

test.for(steps)("$name tells the truth after every save", async (step, context) => {
  await needsStep(context, step);
  await solveBreakAndMend(step);
});

test.for(isShort ? [2] : [1, 2, 6, 8])(
  "step %i tells the truth after random edits",
  async (number) => {
    const step = findStep(number);
    const [starter, solution] = [starterOf(step), codeOf(readFiles(step.solution))];
    const slips = mutantsOf(step);
    const names = [...new Set(slips.map(({ file }) => file))];
    const whole = (textOf) =>
      fc.constantFrom(...names.map((file) => ({ file, code: textOf(file) })));
    const edit = fc.oneof(
      { weight: 3, arbitrary: fc.constantFrom(...slips) },
      { weight: 3, arbitrary: whole((file) => solution[file]) },
      { weight: 1, arbitrary: whole((file) => starter[file]) },
      { weight: 1, arbitrary: whole((file) => `${solution[file]}const count: number = "one";\n`) },
      { weight: 1, arbitrary: whole((file) => solution[file].slice(0, 200)) },
    );
    const save = await beginSaving(step);
    for (const name of names) await save(name, solution[name]);

    // Each edit is made on top of those before it, so a failing one cannot be shrunk.
    const property = fc.asyncProperty(
      edit,
      async ({ file, code }) => void (await save(file, code)),
    );
    await fc.assert(property, { seed: number, numRuns: 6, endOnFailure: true, unbiased: true });
  },
);
