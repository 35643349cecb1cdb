import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import type { Status } from "../../../shared/checker/verdict.ts";
import { classTable, type Result, showClassSummary } from "../../../shared/workbook/show/class.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { elsewhere } from "../../support/checking.ts";
import { scratchFolder } from "../../support/programs.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

const step = findStep(6);
const right = readFiles(step.solution)["server.ts"];

test.for<[string, string[], string]>([
  ['{"main": "src/go.js"}', ["src/go.js", "server.js"], "src/go.js"],
  ['\ufeff{"main": "src/go"}', ["src/go.cjs", "server.js"], "src/go.cjs"],
  ['{"main": "src"}', ["src/index.js", "server.js"], "src/index.js"],
  ['{"main": "index.js"}', ["server.mjs"], "server.mjs"],
  ["{}", ["app.ts", "index.ts", "server.js"], "server.js"],
  ["null", ["app.js", "index.html", "index.cjs"], "index.cjs"],
  ["{}", ["app.mts", "server/a.js", "index.html"], "app.mts"],
])("with the package.json %s and %j, the entry is %s", ([manifest, names, entry]) => {
  const files = Object.fromEntries(names.map((name) => [name, ""]));
  const folder = scratchFolder({ ...files, "package.json": manifest });
  expect(findSubject(step, folder).servers[0].entry).toBe(join(folder, entry));
});

test.for<[Files, string, RegExp]>([
  [{ "chat.js": "" }, ".", /Give the server's own file: chat.js/],
  [{ "package.json": "{" }, ".", /is not valid JSON/],
  [{ "a.txt": "" }, "a.txt", /not a JavaScript or TypeScript file/],
  [{}, "gone", /There is no file or folder/],
])("in %j, the path %s is refused", ([files, path, message]) => {
  expect(() => findSubject(step, join(scratchFolder(files), path))).toThrow(message);
});

test("a class as JSON: no program stops the rest, and nothing there changes", async () => {
  const folder = elsewhere({
    "crash/index.js": "process.exit(1);",
    "needs/app.js": 'require("a-package-of-hers");',
    "needs/package.json": '{"dependencies": {"a-package-of-hers": "1"}}',
    "right/server.ts": `${right}console.log("not JSON");`,
    "right/ANSWERS.md": `${starterOf(step)["ANSWERS.md"]}Because.`,
  });
  const listing = () => [readdirSync(folder, { recursive: true }), readFiles(folder)];
  const before = listing();
  const paths = ["crash", "gone", "needs", "right/server.ts"];
  const { code, stdout } = await run(ROOT, ["test", "6", ...paths, "--json"], { INIT_CWD: folder });
  const [crash, gone, needs, passed] = JSON.parse(stdout);
  expect([code, listing()]).toEqual([2, before]);
  expect(crash).toMatchObject({ path: "crash", passed: false });
  expect(crash.checks[0]).toMatchObject({ status: "failed", mistake: "crashes-on-start" });
  expect(gone).toEqual({
    path: "gone",
    step: 6,
    passed: false,
    checks: [],
    answers: { answered: 0, total: 2 },
    error: expect.stringContaining("There is no file or folder"),
  });
  expect(needs.error).toMatch(
    /"a-package-of-hers" is not installed. Run this in needs:\nnpm install --ignore-scripts$/,
  );
  expect(passed).toMatchObject({ passed: true, answers: { answered: 1, total: 2 } });
});

test("a step's folder that was copied out of the workbook passes, with exit code 0", async () => {
  const INIT_CWD = elsewhere(readFiles(findStep(1).solution));
  const { code, stdout } = await run(ROOT, ["test", "1", ".", "--json"], { INIT_CWD });
  const result = JSON.parse(stdout);
  expect([code, result.step, result.passed]).toEqual([0, 1, true]);
  expect(Object.keys(result)).toEqual(["step", "passed", "checks", "answers"]);
  expect(Object.keys(result.checks[0])).toEqual(["name", "status", "mistake", "detail"]);
});

test("a failing step has exit code 1, names a deleted question, and is remembered", async () => {
  const root = copyWorkbook();
  const answers = starterOf(step)["ANSWERS.md"];
  const [heading] = /^## 2\. .{20}/m.exec(answers);
  writeFiles(join(root, "steps", step.name), { "ANSWERS.md": answers.replace(/^## 2.*/m, "") });
  const { code, stdout } = await run(root, ["test", "6"]);
  expect(code).toBe(1);
  expect(stdout).toContain(heading);
  expect(stdout).not.toContain("## 1.");
  expect(readdirSync(join(root, ".workbook", "state"))).toContain(`verdict-${step.name}.json`);
});

test.for([
  [["test", "99", "--json"], 'no step "99"'],
  [["test", "6", "--jsn", "--json"], "unknown option"],
])("%j has exit code 2, and still prints JSON", async ([args, message]) => {
  const { code, stdout, stderr } = await run(ROOT, args);
  expect([code, JSON.parse(stdout)]).toEqual([2, { error: expect.stringContaining(message) }]);
  expect(stderr).toContain(message);
});

test("the table fits 80 columns, and counts a mistake once for each program", async () => {
  const result = (path: string, ...found: [Status, string | null][]): Result => ({
    path,
    answers: [],
    verdict: {
      passed: found.every(([status]) => status !== "failed"),
      checks: found.map(([status, mistake]) => ({
        name: "a long name ".repeat(9),
        status,
        finding: { mistake, got: "" },
      })),
    },
  });
  const results = [
    result("a\u001b[2J", ["failed", "rare"], ["failed", "rare"], ["failed", "rare"]),
    result(`${"long/".repeat(12)}b`, ["failed", null], ["advice", "usual"]),
    result("c", ["passed", null], ["advice", "usual"]),
  ];
  const table = classTable(results.map(({ path }) => path));
  const text = [...results.map(table.row), showClassSummary(step, results)].join("\n");
  expect(text.split("\n").filter((line) => line.length > 80)).toEqual([]);
  expect(text).not.toContain("\u001b");
  expect(text).toMatch(/^c +passed +1\/2 +0\/0 +usual$/m);
  expect(text).toMatch(/usual \(advice\): 2 programs\s+rare: 1 program\s+Step 6: 1 of 3/);
});

test("a step's wrong path to shared/ fails, as under Node, and is told the right one", async () => {
  const [root, step] = [copyWorkbook(), findStep(5)];
  const files = readFiles(step.solution);
  files["helpers.ts"] = files["helpers.ts"].replace("../../shared", "../shared");
  writeFiles(join(root, "steps", step.name), files);
  const { code, stdout } = await run(root, ["test", "5"]);
  expect([code, stdout]).toEqual([1, expect.stringContaining('is "../../shared/chat/server.ts"')]);
});
