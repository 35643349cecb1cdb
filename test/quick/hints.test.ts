import { expect, test } from "vitest";
import { explanationsOf, findMistake } from "../../shared/checker/mistakes/explanations.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { readFiles } from "../../shared/checker/subject/folder.ts";
import type { Check } from "../../shared/checker/verdict.ts";
import { nextHint } from "../../shared/workbook/show/hints.ts";
import {
  countHint,
  forgetMendedSlips,
  hintsGivenFor,
} from "../../shared/workbook/work/hints-given.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { StateFile } from "../../shared/workbook/work/state.ts";
import { scratchFolder } from "../support/programs.ts";

const step = findStep(6);
const found = (status: Check["status"], mistake: string | null, got = ""): Check => ({
  name: `the check for ${mistake}`,
  status,
  finding: { mistake, got },
});
const hintsOf = (id: string) => findMistake(step, id).hints;

function asker(files = starterOf(step)): (...checks: Check[]) => string {
  const folder = scratchFolder(files);
  return (...checks) => {
    const verdict = { passed: checks.every(({ status }) => status !== "failed"), checks };
    const hint = nextHint({ ...step, folder }, verdict, new StateFile("hints", folder));
    return hint.replace(/\s+/g, " ");
  };
}

test("each hint goes one level further, and then all three stay", () => {
  const ask = asker();
  const hints = hintsOf("never-replies");
  const shown = () => {
    const text = ask(found("advice", "no-size-limit"), found("failed", "never-replies"));
    return hints.filter((hint) => text.includes(hint));
  };
  for (const hint of hints) expect(shown()).toEqual([hint]);
  expect(shown()).toEqual(hints);
});

test("a new failure starts at its first hint, and an old one goes on where it was", () => {
  const ask = asker();
  ask(found("failed", "never-replies"));
  expect(ask(found("failed", "does-not-compile"))).toContain("Hint 1 of 3");
  expect(ask(found("failed", "never-replies"))).toContain("Hint 2 of 3");
});

test("another slip with the same id starts at the first hint", () => {
  const ask = asker();
  ask(found("failed", "does-not-compile", "line 3: const a = (;"));
  expect(ask(found("failed", "does-not-compile", "line 4: const a = (;"))).toContain("Hint 2");
  expect(ask(found("failed", "does-not-compile", "line 4: if a {"))).toContain("Hint 1 of");
});

test("a slip that was mended and comes back is new, and one that was only hidden is not", () => {
  const state = new StateFile("hints", scratchFolder());
  const slip = found("failed", "never-replies");
  const counts = ["not-run", "failed", "passed"].map((status) => {
    countHint(state, slip);
    const check = status === "failed" ? slip : { name: slip.name, status };
    forgetMendedSlips(state, { passed: false, checks: [check] });
    return hintsGivenFor(state, slip);
  });

  expect(counts).toEqual([1, 2, 0]);
});

test("a count that was stored under an id alone goes on, for one slip", () => {
  const state = new StateFile("hints", scratchFolder());
  state.write({ "never-replies": 2 });

  const slips = ["one", "another"].map((got) => found("failed", "never-replies", got));
  for (const slip of slips) countHint(state, slip);
  expect(slips.map((slip) => hintsGivenFor(state, slip))).toEqual([3, 1]);
});

test("a failure with no named mistake gets the step's own hints", () => {
  expect(asker()(found("failed", null))).toContain(explanationsOf(step).hints[0]);
});

test("with nothing failing it turns to advice, then to questions, then to the next step", () => {
  const [advice] = hintsOf("no-size-limit");
  expect(asker()(found("advice", "no-size-limit"))).toContain(advice);
  expect(asker()()).toMatch(/Question 1 has no answer yet.*npm run answers 6/s);
  expect(asker({})()).toContain("Question 1 is missing from ANSWERS.md");
  expect(asker(readFiles(step.solution))()).toMatch(/npm run answers 6.*npm run step 7/s);
});
