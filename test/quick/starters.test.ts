import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../shared/checker/paths.ts";
import { allSteps, findStep } from "../../shared/checker/steps.ts";
import { isTest, readFiles } from "../../shared/checker/subject/folder.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";

const linesOf = (text) =>
  text
    .replace(/^import [^;]*;$/gm, "")
    .split("\n")
    .filter((line) => !/^\s*(\/\/|$)/.test(line));
const carried = allSteps().filter((step) =>
  starterOf(step)["README.md"].includes(`npm run carry ${step.number}`),
);

test.for(carried)("the starter of $name is the solution before it, and comments", (step) => {
  const before = Object.entries(readFiles(findStep(step.number - 1).solution));

  for (const [name, text] of before.filter(([name]) => name.endsWith(".ts") && !isTest(name))) {
    expect(linesOf(starterOf(step)[name]), name).toEqual(linesOf(text));
  }
});

test("a starter that is missing is not taken for an empty one", () => {
  expect(() => starterOf({ ...findStep(1), starter: join(ROOT, "gone") })).toThrow("ENOENT");
});

test("the ready-made chat's pages are those of step 4's solution", () => {
  const given = readFiles(join(ROOT, "shared", "chat", "ready-made"));
  const solution = readFiles(findStep(4).solution);

  for (const name of ["view.ts", "polling.ts", "websocket.ts"]) {
    expect(linesOf(given[name]), name).toEqual(linesOf(solution[name]));
  }
});
