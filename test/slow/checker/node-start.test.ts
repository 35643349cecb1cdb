// What Node starts passes, and what Node cannot start fails, with Node's words and the learner's line.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles } from "../../../shared/checker/subject/folder.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { elsewhere } from "../../support/checking.ts";
import { edited, scratchFolder } from "../../support/programs.ts";
import { needsStep } from "../../support/tools.ts";

const checker = new Checker(true);
afterAll(() => checker.close());

const step = findStep(6);
// A run that stops at its first finding would never ask Node.
const checksOf = async (folder) => (await checker.check(step, findSubject(step, folder))).checks;
const manifest = (more = {}) => JSON.stringify({ dependencies: { express: "5" }, ...more });
const LISTEN = "express().listen(3000);";
const asModule = (line, name = "server.js") => ({
  "package.json": manifest({ type: "module" }),
  [name]: `import express from "express";\n${line}\n${LISTEN}`,
  "lib/index.js": "export const word = 1;",
  "old.cjs": "Object.assign(module.exports, { word: 1 });",
  "words.json": "[]",
});
const asScript = (line, more = {}) => ({
  "package.json": manifest(more),
  "server.js": `const express = require("express");\n${line}\n${LISTEN}`,
});

describe("Node refuses", () => {
  test.for([
    ['require("node:fs");', /require is not defined in ES module/],
    ['import "./lib/index";', /Cannot find module '.*lib.index'.*with its ending/s],
    ['import "./lib";', /Directory import/],
    ["console.log(__dirname);", /Use import.meta.dirname/],
    ['import { word } from "./old.cjs"; word;', /word/],
    ['import words from "./words.json";', /with \{ type: "json" \}/],
    ["late; const late = 1;", /before initialization/],
    ["late; const late: number = 1;", /before initialization/, "server.ts"],
    ['import { word } from "./old.cjs"; console.log(word);', /word/, "server.ts"],
  ])("%s", async ([line, said, name = "server.js"]) => {
    const folder = elsewhere(asModule(line, name));
    const [first, ...rest] = await checksOf(folder);

    expect(first.finding?.got).toMatch(said);
    expect(first.finding.got).not.toMatch(/chat-workbook-|file:/);
    expect(first.finding).toMatchObject({
      mistake: "crashes-on-start",
      at: { file: join(folder, name), line: 2 },
    });
    expect(rest.filter(({ status }) => status === "passed" || status === "failed")).toEqual([]);
  });

  test.for(["server.js", "server.ts"])("%s in UTF-16, after the same text passed", async (name) => {
    const files = asModule("", name);
    const folder = elsewhere(files);
    expect((await checksOf(folder))[0].status).toBe("passed");
    writeFileSync(join(folder, name), Buffer.from(`\uFEFF${files[name]}`, "utf16le"));

    expect((await checksOf(folder))[0].finding.got).toContain(`${name} is saved as UTF-16`);
  });

  test("a broken package.json, which fails a review", async () => {
    const folder = elsewhere({ ...asScript(""), "package.json": '{ "type": "commonjs" "a": 1 }' });
    const [{ passed, checks }] = (await checker.review(folder)).steps;

    expect([passed, checks[0].finding.got]).toEqual([
      false,
      expect.stringMatching(/package\.json/),
    ]);
  });
});

describe("Node starts", () => {
  const script = { scripts: { start: "tsx server.js" } };
  test.for([
    ["what is not strict", asScript("count = 010; with (Math) (function () { this.PI; })();")],
    ["CommonJS with the given code", asScript('n = require("../../shared/chat/server.ts");')],
    ["a main module", asScript("if (require.main !== module) return;")],
    ["the lent Express 4", asScript("express.query();", { dependencies: { express: "4" } })],
    ["a package that comes with another", asScript('require("body-parser");')],
    ["a module that it detects", { ...asModule(""), "package.json": manifest() }],
    ["what tsx takes", { ...asModule('import "./lib";'), "package.json": manifest(script) }],
    [
      "a step that was copied out",
      edited(step, { "server.ts": [["const app =", "await 0; const app ="]] }),
    ],
  ])("%s", async ([, files]) => {
    expect((await checksOf(elsewhere(files)))[0]).toEqual({
      name: "starts and listens",
      status: "passed",
    });
  });

  test("CommonJS with no package.json, which lies inside the workbook", async () => {
    const folder = scratchFolder({ "server.js": asScript("")["server.js"] });

    expect((await checksOf(folder))[0].status).toBe("passed");
  });

  test("a program in a copy, so that nothing is written beside it", async () => {
    const write = `require("child_process").execFileSync(process.execPath,
      ["-e", "fs.writeFileSync(process.argv[1], '')", __dirname + "/made"]);`;
    const folder = elsewhere(asScript(write));

    expect((await checksOf(folder))[0].status).toBe("passed");
    expect(readdirSync(folder)).toEqual(["package.json", "server.js"]);
  });
});

test.for([12, 13, 14, 15])("step %i is started by Node too", async (number, context) => {
  const step = findStep(number);
  await needsStep(context, step);
  const files = readFiles(step.solution);
  files["server.ts"] += 'import { client } from "websocket"; console.log(client);';
  const subject = findSubject(step, scratchFolder(files));
  const { checks } = await checker.check(step, subject, { stopAtFirstFinding: true });

  expect(checks.find(({ finding }) => finding).finding.got).toMatch(/export .*'client'/);
});

test("a CommonJS handler is not strict either, and its error has its line", async () => {
  const route =
    'express().post("/", (req, res) => { seen = 1;\nreq.no.such; }).listen(3000); return;';
  const checks = await checksOf(elsewhere(asScript(route)));

  expect(checks.find(({ finding }) => finding).finding.thrown).toMatch(/'such'.*line 3/s);
});

describe("each file is as strict as Node makes it:", () => {
  const route = (take) =>
    `${take}\nexpress().post("/", (req, res) => {\nname = 1;\nreq.no.such; }).listen(3000);`;
  const script = route('const express = require("./express.cjs"); count = 010; import("cors");');
  const module = route('import express from "./express.cjs";');

  test.for([
    ["CommonJS that a module imports", "server.mjs", "app.cjs", script, /'such'.*app.cjs, line 4/s],
    [
      "the same, if it asks",
      "server.mjs",
      "app.cjs",
      `"use strict";${route('const express = require("express");')}`,
      /name is not defined.*line 3/s,
    ],
    [
      "a module that CommonJS requires",
      "server.cjs",
      "app.mjs",
      module,
      /name is not defined.*app.mjs, line 3/s,
    ],
  ])("%s", async ([, entry, file, code, thrown]) => {
    const checks = await checksOf(
      elsewhere({
        "package.json": manifest({ dependencies: { express: "5", cors: "2" } }),
        [entry]: entry.endsWith("mjs")
          ? `import "./${file}"; const name = await 0;`
          : `started = require.main === module; if (started) require("./${file}");`,
        [file]: code,
        "express.cjs": 'module.exports = require("express");',
      }),
    );

    expect(checks.find(({ finding }) => finding).finding.thrown).toMatch(thrown);
  });
});

test("a package that is not listed is advice, and the other checks still run", async () => {
  const files = { ...readFiles(step.solution), "package.json": '{ "type": "module" }' };
  const [first, second] = await checksOf(elsewhere(files));

  expect(first.finding).toMatchObject({ mistake: "package-not-listed", at: { line: 1 } });
  expect([first.status, second.status]).toEqual(["advice", "passed"]);
});

test("a given file that one program names, and that throws, does not reach the next", async () => {
  const files = readFiles(step.solution);
  const later = 'export const later = () => import("../../shared/chat/ready-made/polling.ts");';
  for (const line of [later, "export const next = 1;"]) {
    const checks = await checksOf(
      scratchFolder({ ...files, "server.ts": files["server.ts"] + line }),
    );
    expect(checks[0].status).toBe("passed");
  }
});
