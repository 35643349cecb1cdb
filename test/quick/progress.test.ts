import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allSteps, findStep } from "../../shared/checker/steps.ts";
import { type Progress, progressOf } from "../../shared/workbook/check/progress.ts";
import {
  showEndOfCourse,
  showProgress,
  showWayOn,
  showWhatIsNext,
} from "../../shared/workbook/show/progress.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../support/programs.ts";
import { SAVED_AS } from "../support/saved-as.ts";

const step = findStep(6);

test.for(SAVED_AS.slice(0, 6))("a starter saved with %s is not started", async ([, save]) => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(starterOf(step))) {
    writeFileSync(join(folder, name), save(text));
  }
  expect((await progressOf({ ...step, folder })).state).toBe("not-started");
});

test("an answer alone begins a step, and needs no check", async () => {
  const folder = scratchFolder(starterOf(step));
  appendFileSync(join(folder, "ANSWERS.md"), "Mine.");
  const { state, verdict } = await progressOf({ ...step, folder });
  expect([state, verdict]).toEqual(["in-progress", undefined]);
});

test("a step whose folder was deleted says how to get it back", async () => {
  const { state, problem } = await progressOf({ ...step, folder: join(scratchFolder(), "gone") });
  expect([state, problem]).toEqual(["not-started", expect.stringContaining("npm run reset 6")]);
});

test("the two parts stand apart", () => {
  const answers = [{ number: 1, question: "Why?", text: "So.", missing: false }];
  const verdict = { passed: true, checks: [{ name: "", status: "advice" as const }] };
  const rows: Progress[] = [
    { step: findStep(7), state: "passed", answers, verdict },
    { step: { ...findStep(8), name: "08-more" }, state: "in-progress", answers, problem: "No" },
  ];
  expect(showProgress(rows).split("\n")).toEqual([
    "Part one: the course            State          Advice left  Answers",
    "   7  express-json              passed         1            1 of 1",
    "1 of 1 step passed.",
    "",
    "Part two: going further         State          Advice left  Answers",
    "   8  more                      in progress *  -            1 of 1",
    "0 of 1 step passed.",
  ]);
});

test("the course is done with step 7, and the export is offered", () => {
  const DONE = /The course is done.*npm run export \S+.*Part two is optional.*step 8/s;
  const upTo = (last: number) =>
    allSteps().map((step) => ({ step, state: step.number > last ? "not-started" : "passed" }));

  expect(showWayOn(upTo(6))).toBe("Next: npm run step 7");
  expect(showWayOn(upTo(7))).toMatch(DONE);
  expect(
    allSteps().filter((step) => /npm run export/.test(showWhatIsNext(step, () => ""))),
  ).toEqual([findStep(7)]);
});

test.for(["passed", "in-progress", "not-started", undefined])(
  "step 7 ends the course only if step 2 has passed, and it is %s",
  (state) => {
    const known = (step) => (step.number === 2 ? state && { state } : { state: "passed" });

    const [opening] = showEndOfCourse(findStep(7), known);
    expect(opening).toContain(state === "passed" ? "The course is done" : "npm run progress");
  },
);

test("the last step has no next", () => {
  expect(showWhatIsNext(allSteps().at(-1), () => "")).toContain("This is the last step.");
});
