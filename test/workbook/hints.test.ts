import { expect, test } from "vitest";
import { catalogueOf, findMistake } from "../../shared/workbook/check/mistakes.ts";
import type { Check } from "../../shared/workbook/check/results.ts";
import { nextHint } from "../../shared/workbook/show/hints.ts";
import { readFiles } from "../../shared/workbook/work/folder.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { StateFile } from "../../shared/workbook/work/state.ts";
import { findStep } from "../../shared/workbook/work/steps.ts";
import { scratchFolder } from "./support/programs.ts";

const step = findStep(6);
const found = (status: Check["status"], mistake: string | null): Check => ({
  name: `the check for ${mistake}`,
  status,
  finding: { mistake, got: "" },
});
const hintsOf = async (id: string) => (await findMistake(step, id)).hints;

function asker(files = starterOf(step)): (...checks: Check[]) => Promise<string> {
  const folder = scratchFolder(files);
  return async (...checks) => {
    const verdict = { passed: checks.every(({ status }) => status !== "failed"), checks };
    const hint = await nextHint({ ...step, folder }, verdict, new StateFile("hints", folder));
    return hint.replace(/\s+/g, " ");
  };
}

test("each hint goes one level further, and then all three stay", async () => {
  const ask = asker();
  const hints = await hintsOf("never-replies");
  const shown = async () => {
    const text = await ask(found("advice", "no-size-limit"), found("failed", "never-replies"));
    return hints.filter((hint) => text.includes(hint));
  };
  for (const hint of hints) expect(await shown()).toEqual([hint]);
  expect(await shown()).toEqual(hints);
});

test("a new failure starts at its first hint, and an old one goes on where it was", async () => {
  const ask = asker();
  await ask(found("failed", "never-replies"));
  expect(await ask(found("failed", "does-not-compile"))).toContain("Hint 1 of 3");
  expect(await ask(found("failed", "never-replies"))).toContain("Hint 2 of 3");
});

test("a failure with no named mistake gets the step's own hints", async () => {
  expect(await asker()(found("failed", null))).toContain((await catalogueOf(step.name)).hints[0]);
});

test("with nothing failing it turns to advice, then to questions, then to the next step", async () => {
  const [advice] = await hintsOf("no-size-limit");
  expect(await asker()(found("advice", "no-size-limit"))).toContain(advice);
  expect(await asker()()).toContain("Question 1 has no answer yet");
  expect(await asker({})()).toContain("Question 1 is missing from ANSWERS.md");
  expect(await asker(readFiles(step.solution))()).toContain("npm run step 7");
});
