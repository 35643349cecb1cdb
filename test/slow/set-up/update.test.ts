// What an update keeps and replaces. updating.test.ts updates real releases.

import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeText } from "../../../shared/chat/text-file.ts";
import type { Files } from "../../../shared/checker/subject/folder.ts";
import { writeWhole } from "../../../shared/workbook/set-up/files.js";
import { freshFiles } from "../../../shared/workbook/set-up/release.js";
import { showChanges } from "../../../shared/workbook/set-up/update/outcome.js";
import { updateFiles } from "../../../shared/workbook/set-up/update/update.js";
import { parseAnswers } from "../../../shared/workbook/work/answers.ts";
import { SAVED_AS } from "../../support/saved-as.ts";
import {
  A,
  B,
  CHANGED,
  everything,
  KEPT,
  newer,
  ONE,
  older,
  outsideState,
  release,
  TWO,
  workbookOf,
} from "./made-up-releases.ts";

test.for(SAVED_AS)("an unused workbook saved with %s becomes a fresh new one", ([, save]) => {
  const [folder, source] = [workbookOf(older()), newer()];
  for (const name of [`${B}/server.ts`, `${A}/README.md`, "shared/style.css"]) {
    writeWhole(join(folder, name), save(fs.readFileSync(join(folder, name), "utf8")));
  }
  expect(updateFiles(source, folder)).toMatchObject({ touched: [], replaced: [] });
  expect(outsideState(folder)).toEqual(outsideState(workbookOf(source)));
  expect(fs.existsSync(join(folder, "docs/gone"))).toBe(false);
});

test("work is kept, and what is replaced is backed up and named", () => {
  const [folder, source] = [workbookOf(older(), { ...KEPT, ...CHANGED }), newer()];
  const before = everything(source);
  const record = updateFiles(source, folder);
  const files = everything(folder);

  expect(everything(source)).toEqual(before);
  expect(files).toMatchObject({
    ...KEPT,
    [`${A}/README.md`]: "Lesson 0.10.0\n",
    [`${B}/server.ts`]: "// TODO 0.10.0\n",
    [`${B}/new.ts`]: "// New\n",
    "shared/style.css": "/* 0.10.0 */\n",
    ".gitignore": "node_modules/\n.env\n",
  });
  expect([files[`${B}/old.ts`], files["docs/gone/old.md"]]).toEqual([undefined, undefined]);
  expect(JSON.parse(files["package.json"])).toEqual({
    version: "0.10.0",
    dependencies: { express: "0.10.0", zod: "4" },
    author: "Me",
  });
  expect(JSON.parse(files["package-lock.json"]).packages).toEqual({
    "": {},
    "node_modules/zod": { version: "4.1" },
    "node_modules/express": { version: "0.10.0" },
  });
  const told = showChanges(record);
  for (const [name, text] of Object.entries(CHANGED)) {
    expect(files[`.workbook/backups/update/1/${name}`], name).toBe(text);
  }
  expect(told).toMatch(/\.workbook\/backups\/update\/1\n.*docs\/mine\.md/s);
  expect(told).toContain('version: yours was "2.0.0", and it is now "0.10.0"');
  expect(told).toMatch(/0\.9\.0 to 0\.10\.0.*in step 1, .*new question.*Step 1 has a new starter/s);
});

test("a step whose kept starter is gone keeps its code", () => {
  const folder = workbookOf(older());
  fs.rmSync(join(folder, "test/steps/02-b/starter"), { recursive: true });
  expect(updateFiles(newer(), folder).touched).toEqual(["02-b"]);
  expect(everything(folder)[`${B}/server.ts`]).toBe("// TODO 0.9.0\n");
});

test.for<[string, Files]>([
  ["a file of its own", { [`${B}/helper.ts`]: "// Mine" }],
  ["a file with the name of a new one", { [`${B}/new.ts`]: "// Mine" }],
])("a step with %s keeps all its code", ([, work]) => {
  const folder = workbookOf(older(), work);
  updateFiles(newer(), folder);
  expect(everything(folder)).toMatchObject({
    ...work,
    [`${B}/server.ts`]: "// TODO 0.9.0\n",
    [`${B}/old.ts`]: "// Old\n",
  });
});

test.for(SAVED_AS)("a new question follows answers that were saved with %s", ([, save]) => {
  const folder = workbookOf(older());
  const written = Buffer.from(save(`${ONE}Zoë knows.`));
  fs.rmSync(join(folder, A, "ANSWERS.md"));
  writeWhole(join(folder, A, "answers.md"), written);
  updateFiles(newer(), folder);

  const now = fs.readFileSync(join(folder, A, "answers.md"));
  expect(now.subarray(0, written.length)).toEqual(written);
  expect(parseAnswers(TWO, decodeText(now))).toMatchObject([
    { text: "Zoë knows.", missing: false },
    { text: "", missing: false },
  ]);
  expect(decodeText(now)).toContain("## 2. What’s next?");
  expect(fs.readdirSync(join(folder, A))).not.toContain("ANSWERS.md");
});

test("a file that is not UTF-8 gets what is new, and loses no byte", () => {
  const folder = workbookOf(older());
  const own = { [`${A}/ANSWERS.md`]: `${ONE}Zoë knows.`, ".gitignore": "café.txt\n" };
  for (const [name, text] of Object.entries(own)) {
    writeWhole(join(folder, name), Buffer.from(text, "latin1"));
  }
  updateFiles(newer(), folder);

  for (const [name, text] of Object.entries(own)) {
    expect(everything(folder)[name]).toContain(text);
    expect(everything(folder)[name].length).toBeGreaterThan(text.length);
  }
});

test("a self-check is kept, is no code of its step, and is in no release", () => {
  const work = { [`${B}/self-check.json`]: "{}" };
  const folder = workbookOf(older(), work);
  updateFiles(newer(), folder);
  expect(everything(folder)).toMatchObject({ ...work, [`${B}/server.ts`]: "// TODO 0.10.0\n" });
  expect([...freshFiles(folder).keys()]).not.toContain(`${B}/self-check.json`);
});

test("init copies none of a learner's work", () => {
  const source = older();
  const used = workbookOf(source, { ...KEPT, "package.json": '{"author":"Me"}' });
  fs.rmSync(join(used, ".github"), { recursive: true });
  expect(everything(workbookOf(used))).toEqual(everything(workbookOf(source)));
});

test("a release has no .env but those of the tests' apps", () => {
  const names = [".env", "solutions/01-a/.env.local", "test/apps/react/.env"];
  const files = freshFiles(release("1.0.0", Object.fromEntries(names.map((n) => [n, ""]))));
  expect(names.filter((name) => files.has(name))).toEqual(["test/apps/react/.env"]);
});
