// A verdict depends on a program's files alone, and checking it changes none of them.
import { renameSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { dataStamps, programFiles } from "../../../shared/checker/subject/program-files.ts";
import { elsewhere, useChecker } from "../../support/checking.ts";
import { edited, scratchFolder } from "../../support/programs.ts";

const check = useChecker();
const [hello, polling, subjects] = [1, 2, 6].map(findStep);
const APP = "const app = express();";
const atStart = (code) => edited(subjects, { "server.ts": [[APP, `${APP}\n${code}`]] });

test("what one save leaves in Node, in Express or in the browser is gone in the next", async () => {
  const [folder, solution] = [scratchFolder(), readFiles(hello.solution)];
  const places = {
    "server.ts": ["globalThis", "process.env", "process.versions", "express.request"],
    "page.ts": ["Response"],
  };
  for (const use of ["PLACE.LEFT = 1;", 'if (PLACE.LEFT) throw new Error("Left on PLACE.");']) {
    const starts = Object.entries(places).map(([name, all]) => [
      name,
      all.map((place) => use.replaceAll("PLACE", place)).join("") + solution[name],
    ]);
    writeFiles(folder, { ...solution, ...Object.fromEntries(starts) });
    const { passed, shown } = await check(1, folder);
    expect(passed, shown).toBe(true);
  }
});

test("each check loads a program's packages afresh", async () => {
  const folder = elsewhere({
    ...atStart('import { starts } from "tally"; if (++starts.count > 1) process.exit(1);'),
    "node_modules/tally/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/tally/index.js": "export const starts = { count: 0 };",
  });

  const { passed, shown } = await check(6, folder);
  expect(passed, shown).toBe(true);
});

describe("a program that uses files", () => {
  const keepsMessages = (file) =>
    edited(polling, {
      "store.ts": [
        [
          "const messages: Message[] = [];",
          `import { readFileSync, writeFileSync } from "node:fs";
          const messages: Message[] = JSON.parse(readFileSync(${file}, "utf8"));`,
        ],
        [
          "messages.push(message);",
          `messages.push(message); writeFileSync(${file}, JSON.stringify(messages));`,
        ],
      ],
    });
  const stored = (message) => JSON.stringify([{ user: "Zoë", message, sentAt: "2020-01-01" }]);

  test.for([
    ['"messages.json"', "chat/messages.json"],
    ['new URL("../data/messages.json", import.meta.url)', "data/messages.json"],
  ])("passes with its messages in %s, which stays as it was", async ([file, place]) => {
    const folder = elsewhere({ [place]: stored("My own") });
    writeFiles(join(folder, "chat"), keepsMessages(file));
    const before = readFiles(folder);

    const { passed, shown } = await check(2, join(folder, "chat"));
    expect([passed, readFiles(folder)], shown).toEqual([true, before]);
  });

  test("gets no failure for a stored message that the checks send too", async () => {
    const files = { ...keepsMessages('"messages.json"'), "messages.json": stored("First of all") };

    await expect(check(2, elsewhere(files))).rejects.toThrow(/messages.json already holds/);
  });

  test("is told of a missing file by its own path", async () => {
    const folder = elsewhere(keepsMessages('import.meta.dirname + "/gone.json"'));

    expect((await check(2, folder)).finding.got).toContain(`open '${folder}`);
  });

  test.for([
    ['{ "main": "src/server.js" }', "."],
    ['{ "scripts": { "start": "node src/server.js" } }', "src/server.js"],
  ])("with the package.json %s is started in its package's folder", async ([manifest, path]) => {
    const folder = elsewhere({
      "package.json": manifest.replace(
        "{",
        '{ "dependencies": { "express": "5", "websocket": "1" },',
      ),
      "public/index.html": `<p></p><script>new WebSocket("/").onmessage = ({ data }) => {
        document.querySelector("p").textContent = data; };</script>`,
      "src/server.js": `const express = require("express");
        const httpServer = express().use(express.static("public")).listen(3000);
        new (require("websocket").server)({ httpServer })
          .on("request", (request) => request.accept().sendUTF("Hello"));`,
    });

    const { passed, shown } = await check(1, join(folder, path));
    expect(passed, shown).toBe(true);
  });

  test("in a package of other things is started in its own folder", () => {
    const folder = elsewhere({ "package.json": '{ "main": "a.js" }', "chat/server.js": "" });

    expect(findSubject(hello, join(folder, "chat")).root).toBe(join(folder, "chat"));
  });

  test("finds packages, its own files and a large file at run time", async () => {
    const folder = elsewhere({
      ...atStart(`import { createRequire } from "node:module";
        import { statSync } from "node:fs";
        const load = createRequire(import.meta.url);
        if (statSync("video.mp4").size !== load("./size.cjs") * load("mine")) process.exit(1);`),
      "size.cjs": "module.exports = 3;",
      "node_modules/mine/index.js": "module.exports = 1e6;",
      "video.mp4": "",
    });
    truncateSync(join(folder, "video.mp4"), 3e6);

    const { passed, shown } = await check(6, folder);
    expect(passed, shown).toBe(true);
  });
});

test("a video is data, whatever its name ends in, and is never read as code", () => {
  const folder = scratchFolder({ "server.ts": "", "a.mp4": "", "b.ts": "", ".env": "" });
  for (const name of ["a.mp4", "b.ts"]) truncateSync(join(folder, name), 50e6);

  expect(Object.keys(programFiles(folder))).toEqual(["server.ts"]);
  expect(Object.keys(dataStamps(folder))).toEqual(["a.mp4", "b.ts", ".env"]);
});

test("a folder of part two that was copied out of the workbook passes", async () => {
  const { passed, shown } = await check(9, elsewhere(readFiles(findStep(9).solution)));

  expect(passed, shown).toBe(true);
});

describe("what is missing is named", () => {
  test("a renamed server is not sent to reset, and a deleted one is", () => {
    const folder = scratchFolder({ "server.js": "" });
    expect(() => findSubject({ ...hello, folder })).toThrow(/has server.js.*JavaScript\.$/);

    rmSync(join(folder, "server.js"));
    expect(() => findSubject({ ...hello, folder })).toThrow("npm run reset 1");
  });

  test.for([
    [1, "page"],
    [2, "view"],
    [2, "store"],
  ])("in step %i, a renamed %s.js", async ([number, name]) => {
    const folder = scratchFolder(readFiles(findStep(number).solution));
    renameSync(join(folder, `${name}.ts`), join(folder, `${name}.js`));

    const { finding } = await check(number, folder);
    expect(finding.got).toContain(`has ${name}.js. If you renamed the file, call it ${name}.ts`);
  });

  test.for([
    ["dotenv/config", "dotenv"],
    ["@ana/tools/log", "@ana/tools"],
  ])("the import %s needs the package %s", async ([imported, name]) => {
    const files = atStart(`import "${imported}";`);

    await expect(check(6, elsewhere(files))).rejects.toThrow(
      `:\nnpm install --ignore-scripts ${name}`,
    );
    const { finding } = await check(6, scratchFolder(files), "step");
    expect(finding.got.split("\n").at(-1)).toMatch(new RegExp(`--ignore-scripts ${name}$`));
  });

  test.for([
    ["express/router", "The package express is installed, and has no such file."],
    ["words.ts", 'starts with ./: "./words.ts"'],
  ])("the import %s needs no package", async ([imported, cure]) => {
    const folder = elsewhere({ ...atStart(`import "${imported}";`), "words.ts": "" });

    expect((await check(6, folder)).finding.got).toContain(cure);
  });
});

test("TypeScript's objection stands beside a failure only if its line ran on the way", async () => {
  const slips = edited(polling, {
    "server.ts": [
      ["addMessage(req.body);", "addMessage(req.bdy);"],
      ['else res.type("text")', "else res.type(5)"],
      ["const app =", "const atStart: string = 5;\nconst app ="],
    ],
    "store.ts": [["(input: unknown)", "(input, _unused = [0].at(0) + 1)"]],
    "view.ts": [["list.append(row.element)", "list.append(row)"]],
  });

  const { finding, checks } = await check(2, scratchFolder(slips), "step");
  expect(finding.types.match(/line \d+:\n.*/g)).toEqual([expect.stringContaining("req.bdy")]);
  expect(checks.at(-1)).toMatchObject({ status: "advice", finding: { mistake: "type-error" } });
});
