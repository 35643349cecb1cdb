// Task 5 of a lesson is TODO 5 in its starter, and the fifth group of its checks.

import { describe, expect, test } from "vitest";
import { readText } from "../../shared/chat/text-file.ts";
import { allSteps, findStep } from "../../shared/checker/steps.ts";
import { codeOf, readFiles } from "../../shared/checker/subject/folder.ts";
import { showPlanLeft } from "../../shared/workbook/show/progress.ts";
import { showCheckLine, showSummary } from "../../shared/workbook/show/verdict.ts";
import { parseAnswers } from "../../shared/workbook/work/answers.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { tasksIn } from "../../shared/workbook/work/tasks.ts";

const numbersIn = (text, pattern) => [...text.matchAll(pattern)].map(([, n]) => Number(n));

describe.for(allSteps())("$name", (step) => {
  const starter = starterOf(step);
  const sections = starter["README.md"].split(/^#+ /m).filter((text) => /^Your task/.test(text));
  const tasks = numbersIn(sections.join(""), /^(\d+)\. /gm);

  test("numbers its tasks from 1, and has a TODO for each, and no other", () => {
    const marks = Object.entries(starter).flatMap(([name, text]) =>
      name.endsWith(".md") ? [] : (text.match(/TODO/g) ?? []),
    );

    expect(tasks).not.toEqual([]);
    expect(Object.values(codeOf(readFiles(step.solution))).join()).not.toContain("TODO");
    expect(tasks).toEqual(tasks.map((_, i) => i + 1));
    expect([...new Set(tasksIn(starter).map(({ number }) => number))]).toEqual(tasks);
    expect(tasksIn(starter)).toHaveLength(marks.length);
  });

  test("checks its tasks in their order", () => {
    const groups = numbersIn(readText(step.testFile), /describe\("task (\d+)"/g);

    expect(groups).toEqual(tasks);
  });

  test("gives its advice as a list", () => {
    expect(sections.at(-1)).toMatch(/\*\*Advice\*\*[^\n]*(\n[^\n]+)*:\n\n- /);
  });
});

describe("a verdict", () => {
  const checks = (...statuses) => statuses.map((status, i) => ({ name: "works", status, task: i }));
  const summary = (passed, list) => showSummary({ number: 2 }, { passed, checks: list });

  test("says which task its first failure belongs to", () => {
    const list = checks("passed", "passed", "failed", "failed");

    expect(showCheckLine(list[2])).toBe("✗ Task 2: works");
    expect(summary(false, list)).toBe(
      "Step 2: not yet. 2 checks passed, 2 failed. You are at task 2 of 3.",
    );
  });

  test("names no task when the failure belongs to none", () => {
    expect(summary(false, checks("failed", "not-run"))).not.toContain("task");
  });

  test("names a task that is only advice, and still passes", () => {
    expect(summary(true, checks("passed", "passed", "advice"))).toBe(
      "Step 2: passed. 2 checks passed, 1 piece of advice.\nAll that is required is done. Task 2 is optional.",
    );
  });

  test("gives the task a line of its own where one line would be too long", () => {
    const list = checks("passed", "failed", "not-run", "advice", "advice");

    expect(summary(false, list).split("\n")[1]).toBe("You are at task 1 of 4.");
  });
});

test("steps 3 and 4 ask for a plan, until it is written", () => {
  const left = (number, written = "") => {
    const step = findStep(number);
    const starter = starterOf(step)["ANSWERS.md"];
    return showPlanLeft(step, parseAnswers(starter, starter + written));
  };

  expect(left(2)).toEqual([]);
  expect(left(3)).toEqual([
    "Before you code, write your plan in ANSWERS.md, under questions 2, 3 and 4.",
  ]);
  expect(left(4, "Totals.")).toEqual([
    "Before you code, write your plan in ANSWERS.md, under questions 1 and 2.",
  ]);
});
