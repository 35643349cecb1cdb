import { lexer } from "marked";
import { expect, test } from "vitest";
import { allSteps, findStep } from "../../shared/checker/steps.ts";
import { readFiles } from "../../shared/checker/subject/folder.ts";
import { hasPassed, stateOfTask } from "../../shared/checker/verdict.ts";
import { rendererFor } from "../../shared/workbook/page/markdown.ts";
import { changesToSolution } from "../../shared/workbook/show/compare.ts";
import { lessonOf } from "../../shared/workbook/work/lesson.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { solutionOfTask } from "../../shared/workbook/work/task-solution.ts";
import { tasksIn } from "../../shared/workbook/work/tasks.ts";
import { scratchFolder } from "../support/programs.ts";

test.for(allSteps())("each task of $name has lines of the solution", (step) => {
  const numbers = lessonOf(step).tasks.map((_, index) => index + 1);
  expect(numbers).toEqual([...new Set(tasksIn(starterOf(step)).map(({ number }) => number))]);
  for (const number of numbers) expect(solutionOfTask(step, number), `${number}`).not.toEqual([]);
});

test("a task's solution has its own statements, in the blocks that they stand in", () => {
  const [{ file, code }] = solutionOfTask(findStep(4), 1);
  expect([file, code.split("\n")]).toEqual([
    "view.ts",
    [
      "function addRow(message: Message): void {",
      "  // …",
      "  row.reactions.hidden = false;",
      "  // …",
      "}",
    ],
  ]);
});

test.for([
  ["passed failed passed", "done failing not-reached"],
  ["passed advice not-applicable", "done optional done"],
  ["not-run not-run not-run", "not-reached not-reached not-reached"],
])("checks that are %s give tasks that are %s", ([statuses, states]) => {
  const checks = statuses
    .split(" ")
    .map((status, index) => ({ name: "", status, task: index + 1 }));
  const verdict = { passed: hasPassed(checks), checks };
  expect([1, 2, 3].map((task) => stateOfTask(verdict, task)).join(" ")).toBe(states);
});

test("a comparison leaves out TODO comments, and keeps the learner's line numbers", () => {
  const step = findStep(1);
  const { "server.ts": server, "page.ts": page } = readFiles(step.solution);
  const own = `// TODO 1: make a server.\n// TODO 2: accept.\nmine();\n${server}`;
  const folder = scratchFolder({ "server.ts": own, "page.ts": page });
  const lines = changesToSolution({ ...step, folder }).flatMap(({ hunks }) => hunks.flat());
  const changed = lines.filter(({ kind }) => kind !== "same");
  expect(changed.map(({ numberBefore, text }) => [numberBefore, text])).toEqual([[3, "mine();"]]);
});

test.for([
  "<script>alert(1)</script>",
  "a <script> b <img/src=x onerror=alert(1)",
  "[a](javascript:alert(1))",
  '![a"><img src=x>](../../package.json)',
  "# <img src=x>",
])("a lesson that holds %s shows it as text", (text) => {
  const { source } = rendererFor(lessonOf(findStep(1)).file)(lexer(text));
  expect(source).not.toMatch(/<(script|img)|href="javascript/);
});
