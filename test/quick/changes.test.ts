import { expect, test } from "vitest";
import { allSteps, findStep } from "../../shared/checker/steps.ts";
import { readFiles } from "../../shared/checker/subject/folder.ts";
import { showComparison } from "../../shared/workbook/show/compare.ts";
import { changesBetween } from "../../shared/workbook/work/changes.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../support/programs.ts";

test("line ends, a byte order mark and spaces at the end are no change", () => {
  expect(changesBetween({ a: "\uFEFFone \r\ntwo" }, { a: "one\ntwo\n\n" })).toEqual([]);
});

test("a change has the line numbers of both files", () => {
  const [{ hunks }] = changesBetween({ a: "gone\nkept\n" }, { a: "kept\nnew\n" });
  expect(hunks).toEqual([
    [
      { kind: "removed", number: 1, numberBefore: 1, text: "gone" },
      { kind: "same", number: 1, numberBefore: 2, text: "kept" },
      { kind: "added", number: 2, text: "new" },
    ],
  ]);
});

test("a file that only one side has is a change, even when it is empty", () => {
  expect(changesBetween({ old: "" }, { constructor: "x" })).toMatchObject([
    { name: "constructor", kind: "added" },
    { name: "old", kind: "removed" },
  ]);
});

test("files with nothing in common lose no line", () => {
  const lines = (word: string) => Array.from({ length: 1100 }, (_, at) => word + at).join("\n");
  expect(changesBetween({ a: lines("a") }, { a: lines("b") })[0].hunks.flat()).toHaveLength(2200);
});

test("compare shows code and answers, and no control code of the learner's", () => {
  const step = findStep(6);
  const solution = readFiles(step.solution);
  const folder = scratchFolder({
    ...solution,
    "server.ts": `// mine \x1b[2J\r\n${solution["server.ts"].replaceAll("\n", "\r\n")}`,
    "extra.ts": "export {};",
    "ANSWERS.md": `${starterOf(step)["ANSWERS.md"]}My own\nwords.\x07`,
  });
  const shown = showComparison({ ...step, folder }, true);

  expect(shown.match(/^[ \d]{3} [-+] .*/gm)).toEqual(["  1 - // mine \\u001b[2J"]);
  expect(shown).toMatch(/extra\.ts ─+\nOnly you have this file/);
  expect(shown).toMatch(/Your answer\n {2}My own words\.\\u0007\n\nThe worked answer\n {2}\w/);
  expect(shown).not.toContain("Warning");
});

test.for(allSteps())("compare warns before $name has passed, and fits 80 columns", (step) => {
  const shown = showComparison({ ...step, folder: scratchFolder(starterOf(step)) }, false);
  expect(shown).toMatch(/^Warning: .* gives the answer away[\s\S]*^ {4}\+ /m);
  expect(shown.split("\n").filter((line) => line.length > 80)).toEqual([]);
});
