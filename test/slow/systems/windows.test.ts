// A learner's commands with Windows' own Node, under Wine. Wine's taskkill cannot end a tree of
// processes, so each of these also shows that the workbook does without it. Every test that uses
// Wine is in this file, since there is one Wine, and these tests stop it.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { init } from "../../../shared/workbook/set-up/init.js";
import { freePort } from "../../support/raw-wire.ts";
import { env } from "../../support/real-npm.ts";
import { needs } from "../../support/tools.ts";
import { shellSuite } from "./shell-suite.ts";
import { driveC, NO_WINE, startInWine } from "./wine.ts";

const INSTALL = ["ci", "--os=win32", "--cpu=x64", "--ignore-scripts", "--omit=dev", "--silent"];

let root: string;
const stopWine = () => void execFileSync("sh", ["-c", "wineserver -k; wineserver -w"]);

beforeAll(() => {
  if (!driveC) return;
  root = mkdtempSync(join(driveC, "Zoë's work "));
  init(ROOT, root);
  execFileSync("npm", INSTALL, { cwd: root, env });
}, 600_000);
beforeEach((context) => void needs(context, driveC, NO_WINE));
afterAll(() => {
  if (!root) return;
  stopWine();
  rmSync(root, { recursive: true, force: true });
});

shellSuite("cmd", async (_context, script, folder) => {
  writeFiles(folder, { "run.cmd": `@echo off\n${script}\n`.replaceAll("\n", "\r\n") });
  const { exitCode, output } = startInWine(["cmd", "/c", "run.cmd"], folder);
  await exitCode;
  return output();
});

/** Runs npm as it would be after `cd c:\…`, with a small letter. */
function npm(words: string) {
  const script = `const { status } = require("child_process").spawnSync(process.env.WORDS,
    { cwd: process.env.FOLDER, shell: true, stdio: "inherit" });
    process.exit(status);`;
  const more = { FOLDER: `c:\\${basename(root)}`, WORDS: `npm ${words}`, PORT: "0" };
  return startInWine(["node", "-e", script], root, more);
}

async function finished(words: string, code: number): Promise<string> {
  const { exitCode, output } = npm(words);
  expect(await exitCode, output()).toBe(code);
  return output();
}

test("npm run step 1 follows the saves of both files", async ({ onTestFinished }) => {
  onTestFinished(stopWine);
  const step = findStep(1);
  const { output } = npm("run step 1");
  const verdicts = () =>
    [...output().matchAll(/^Step 1: (passed|not yet)/gm)].map(([, word]) => word);
  const expected = [];
  const expectNext = (word: string) => {
    expected.push(word);
    return vi.waitFor(() => expect(verdicts(), output()).toEqual(expected), {
      timeout: 180_000,
      interval: 250,
    });
  };
  const save = (name: string, text: string) =>
    writeFiles(join(root, "steps", step.name), { [name]: text.replaceAll("\n", "\r\n") });
  const solution = readFiles(step.solution);

  await expectNext("not yet");
  save("server.ts", solution["server.ts"]);
  await expectNext("not yet");
  save("page.ts", solution["page.ts"]);
  await expectNext("passed");
  const page = await fetch(/http:\/\/localhost:\d+/.exec(output())[0]);
  expect(await page.text()).toContain('id="received"');
  save("page.ts", "");
  await expectNext("not yet");
  expect(output()).toContain("[page-never-connects]");
});

test.for([2, 6, 12])("step %i's solution passes", async (number) => {
  expect(await finished(`test ${number} solution`, 0)).toContain(`Step ${number}: passed.`);
});

test("a failure's command is for cmd", async () => {
  expect(await finished("test 6", 1)).toMatch(/curl .*"\[\\"Bees\\"\]"\s+\(written for cmd\)/);
});

test("a review finds an app's fault, and its line", async () => {
  const app = join(root, "their chat");
  cpSync(join(ROOT, "test", "apps", "no-names"), app, { recursive: true });
  const [name, code] = Object.entries(readFiles(app)).find(([, text]) =>
    text.includes(".textContent"),
  );
  writeFiles(app, { [name]: code.replaceAll(".textContent", ".innerHTML") });
  const output = await finished('run review "their chat"', 1);
  expect(output).toContain("[html-injection]");
  expect(output).toContain(`${name}, line`);
});

test("an export is made, and starts", async ({ onTestFinished }) => {
  const project = `${root} exported`;
  onTestFinished(() => rmSync(project, { recursive: true, force: true }));
  await finished(`run export 4 "..\\${basename(project)}"`, 0);
  execFileSync("npm", INSTALL, { cwd: project, env });
  const PORT = `${await freePort()}`;
  const { output } = startInWine(["cmd", "/c", "npm start"], project, { PORT });
  await vi.waitFor(() => expect(output()).toContain("Listening"), { timeout: 180_000 });
  for (const path of ["polling", "websocket"]) {
    const page = await fetch(`http://127.0.0.1:${PORT}/${path}`);
    expect(await page.text()).toContain("function takeDraft");
  }
});

test("without the Visual C++ runtime, step 12 names it", async ({ onTestFinished }) => {
  const dll = join(driveC, "windows", "system32", "vcruntime140.dll");
  renameSync(dll, `${dll}.off`);
  onTestFinished(() => renameSync(`${dll}.off`, dll));
  expect(await finished("test 12 solution", 2)).toMatch(/Visual\s+C\+\+\s+runtime/);
});
