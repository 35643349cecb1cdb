// Two small made-up releases. test/slow/set-up/updating.test.ts updates a real one.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { decodeText } from "../../../shared/chat/text-file.ts";
import { filesIn } from "../../../shared/checker/subject/files-in.js";
import { type Files, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { writeWhole } from "../../../shared/workbook/set-up/files.js";
import { init } from "../../../shared/workbook/set-up/init.js";
import { explainProblem } from "../../../shared/workbook/set-up/problems.js";
import {
  KEPT as COPIES,
  freshFiles,
  GENERATED,
  keptStarter,
} from "../../../shared/workbook/set-up/release.js";
import { updateFrom } from "../../../shared/workbook/set-up/update/from-source.js";
import { mergePackage } from "../../../shared/workbook/set-up/update/merge-package.js";
import { showChanges } from "../../../shared/workbook/set-up/update/outcome.js";
import { update, updateFiles } from "../../../shared/workbook/set-up/update/update.js";
import { parseAnswers } from "../../../shared/workbook/work/answers.ts";
import { scratchFolder } from "../../support/programs.ts";
import { SAVED_AS } from "../../support/saved-as.ts";

const [A, B] = ["steps/01-a", "steps/02-b"];
const ONE = "# Answers\n\n## 1. Why?\n\n<!-- Write here. -->\n";
const TWO = `${ONE}\n## 2. What’s next?\n\n<!-- Write here. -->\n`;

function release(version: string, own: Files, dependencies = { express: version }): string {
  const files: Files = {
    "package.json": `${JSON.stringify({ version, dependencies }, null, 2)}\n`,
    "package-lock.json": JSON.stringify({ packages: { "node_modules/express": { version } } }),
    "shared/workbook/launch.js": `// ${version}\n`,
    "shared/style.css": `/* ${version} */\n`,
    "solutions/01-a/server.ts": "// Done\n",
    ".gitignore": "node_modules/\n",
    ".npmrc": "fund=false\n",
    "docs/manual.md": "",
    "scripts/a.ts": "",
    "test/a.ts": "",
    ...own,
  };
  for (const step of [A, B]) {
    files[`${step}/README.md`] = `Lesson ${version}\n`;
    files[`${step}/server.ts`] = `// TODO ${version}\n`;
    files[`${step}/ANSWERS.md`] ??= ONE;
  }
  for (const [name, text] of Object.entries(files)) {
    if (name in COPIES) files[`${GENERATED}/${COPIES[name]}`] = text;
    files[keptStarter(name)] = text;
  }
  return scratchFolder(files);
}

const older = () => release("0.9.0", { "docs/gone/old.md": "Old\n", [`${B}/old.ts`]: "// Old\n" });
const newer = () => release("0.10.0", { [`${A}/ANSWERS.md`]: TWO, [`${B}/new.ts`]: "// New\n" });

function workbookOf(source: string, work: Files = {}): string {
  const folder = join(scratchFolder(), "my work");
  init(source, folder);
  writeFiles(folder, work);
  return folder;
}

const everything = (folder: string): Files =>
  Object.fromEntries(
    filesIn(folder, /^$/).map((name) => [name, fs.readFileSync(join(folder, name), "latin1")]),
  );
const outsideState = (folder: string) =>
  Object.entries(everything(folder)).filter(([name]) => !name.startsWith(".workbook/"));

const KEPT = {
  [`${A}/server.ts`]: "// Mine\r\n",
  [`${B}/notes.md`]: "Notes",
  "mine/notes.md": "Mine",
  ".github/workflows/deploy.yml": "on: push",
  "solutions/01-a/.env": "KEY=2",
  ".env": "KEY=1",
  ".workbook/backups/01-a/1/server.ts": "// Earlier",
  ".workbook/data/steps/12/chat.db": "\0rows",
};
const CHANGED = {
  [`${A}/ANSWERS.md`]: `${ONE}Because.`,
  "shared/style.css": "body { color: pink }",
  "docs/gone/old.md": "Old, with my notes",
  "docs/mine.md": "My page",
  [`${A}/README.md`]: "Lesson, with my notes",
  ".gitignore": ".env\n",
  "package.json": '{"version":"2.0.0","dependencies":{"express":"0.9.0","zod":"4"},"author":"Me"}',
  "package-lock.json": '{"packages":{"node_modules/zod":{"version":"4.1"}}}',
};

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

const BEGAN = { a: 1, files: ["x"], dependencies: { same: "^1", raised: "^1", dropped: "^1" } };
const FRESH = { ...BEGAN, dependencies: { same: "^1", raised: "^2", added: "^1" } };
const withPackages = (json, own) => ({ ...json, dependencies: { ...json.dependencies, ...own } });

test.for([
  (json) => ({ ...json, author: "Me", overrides: { a: { b: "1" } }, prettier: { semi: false } }),
  (json) => ({ ...json, files: ["x", "y"], a: null, constructor: 1, ["__proto__"]: { a: 1 } }),
  ({ a: _, ...json }) => json,
  (json) => withPackages(json, { same: "1.0.0", mine: "3" }),
  (json) => withPackages(json, { same: undefined }),
])("this change to package.json is kept: %s", (change) => {
  const changed = (json) => JSON.parse(JSON.stringify(change(json)));
  expect(mergePackage(BEGAN, changed(BEGAN), FRESH)).toEqual({
    json: changed(FRESH),
    replaced: [],
  });
});

test.for([
  [
    withPackages(BEGAN, { raised: "1.0" }),
    'dependencies.raised: yours was "1.0", and it is now "^2"',
  ],
  [withPackages(BEGAN, { raised: undefined }), "dependencies.raised: yours was removed"],
  [withPackages(BEGAN, { dropped: "1.0" }), 'dropped: yours was "1.0", and it is now removed'],
  [withPackages(BEGAN, { added: "0.1" }), 'dependencies.added: yours was "0.1"'],
  [{ ...BEGAN, dependencies: undefined }, "dependencies: yours was removed"],
  [{ ...BEGAN, devDependencies: { added: "^1" } }, 'devDependencies.added: yours was "^1"'],
])("a change to package.json that cannot be kept is named: %#", ([theirs, line]) => {
  const { json, replaced } = mergePackage(BEGAN, theirs, FRESH);
  expect([json.dependencies, json.devDependencies?.added]).toEqual([FRESH.dependencies, undefined]);
  expect(replaced).toEqual([expect.stringContaining(line)]);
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

/** Runs `work`, and ends it in place of its nth change to the disk. False if it had fewer. */
function killedAt(nth: number, work: () => unknown): boolean {
  let changes = 0;
  for (const name of ["writeFileSync", "renameSync", "rmSync", "rmdirSync"] as const) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (++changes >= nth) throw new Error("Killed");
      return real(...args);
    });
  }
  syncBuiltinESMExports();
  try {
    work();
  } catch (error) {
    if (error.message !== "Killed") throw error;
  } finally {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  }
  return changes >= nth;
}

test("an update that is killed at any write loses nothing, and a second run finishes it", () => {
  const [from, source, work] = [older(), newer(), { ...KEPT, ...CHANGED }];
  const whole = workbookOf(from, work);
  const told = updateFiles(source, whole);
  const facts = (all) => ({ ...all, backupFolders: [], removedFiles: all.removedFiles.toSorted() });
  let nth = 1;
  for (; ; nth++) {
    const folder = workbookOf(from, work);
    if (!killedAt(nth, () => updateFiles(source, folder))) break;
    const left = Object.values(everything(folder));
    for (const text of Object.values(work)) expect(left, `write ${nth}`).toContain(text);

    const record = updateFiles(source, folder);
    expect(outsideState(folder), `write ${nth}`).toEqual(outsideState(whole));
    expect(facts(record), `write ${nth}`).toEqual(facts(told));
    expect(everything(join(folder, record.backupFolders[0]))).toMatchObject(CHANGED);
  }
  expect(nth).toBeGreaterThan(30);
});

test("an init that is killed at any write is finished by a second one", () => {
  const source = older();
  const whole = everything(workbookOf(source));
  let nth = 1;
  for (; ; nth++) {
    const folder = join(scratchFolder(), "new");
    if (!killedAt(nth, () => init(source, folder))) break;
    init(source, folder);
    expect(everything(folder), `write ${nth}`).toEqual(whole);
  }
  expect(nth).toBeGreaterThan(30);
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

function printed(): () => string {
  const lines = [];
  for (const name of ["log", "error"])
    vi.spyOn(console, name).mockImplementation((line) => lines.push(line));
  onTestFinished(() => vi.restoreAllMocks());
  return () => lines.join("\n");
}

test("no copy runs or is taken unless its version is higher", async () => {
  const [output, folder] = [printed(), workbookOf(newer())];
  const runs = { "shared/workbook/launch.js": "process.exit(9)" };
  const [old, same] = [release("0.9.0", runs), release("0.10.0", runs)];
  const before = everything(folder);

  expect(() => updateFrom(folder, old)).toThrow(
    "0.9.0, which is older than this workbook's 0.10.0",
  );
  await expect(update(old, folder)).rejects.toThrow("is older");
  expect([updateFrom(folder, same), await update(same, folder)]).toEqual([0, 0]);
  expect(output()).toContain("already has version 0.10.0");
  expect(everything(folder)).toEqual(before);
  expect(updateFrom(folder, release("0.11.0", runs))).toBe(9);
});

test("an unfinished update goes on with the same version, and says what to commit", async () => {
  const [output, folder, source] = [printed(), workbookOf(older(), { ".git/HEAD": "" }), newer()];
  updateFiles(source, folder);
  expect(await update(source, folder)).toBe(0);
  expect(output()).toMatch(
    /0\.9\.0 to 0\.10\.0.*\n {2}git add docs package-lock.json package.json shared steps test\n {2}git commit/s,
  );
  expect(fs.readdirSync(join(folder, ".workbook"))).toEqual(["backups"]);
});

test("an update waits for another that is running", async () => {
  const [output, lock] = [printed(), ".workbook/update.lock"];
  const folder = workbookOf(older(), { [lock]: `${process.ppid}` });
  const before = everything(folder);
  const updating = update(newer(), folder);
  await vi.waitUntil(() => output().includes("another command that is updating"), 60_000);
  expect(everything(folder)).toEqual(before);
  fs.rmSync(join(folder, lock));
  expect(await updating).toBe(0);
});

test("a folder that cannot be made on a read-only disk is not called missing", () => {
  const root = scratchFolder();
  vi.spyOn(fs, "accessSync").mockImplementation((path) => {
    throw { code: "EROFS", path };
  });
  syncBuiltinESMExports();
  const told = explainProblem({ code: "ENOENT", syscall: "mkdir", path: join(root, "a", "b") });
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  expect(told).toContain(`This disk is read-only.\n  ${root}\n`);
});

test("what cannot be updated is refused, and nothing changes", async () => {
  const [source, noLesson, noTests] = [newer(), newer(), newer()];
  fs.rmSync(join(noLesson, A, "README.md"));
  fs.rmSync(join(noTests, "test"), { recursive: true });
  const [folder, other] = [workbookOf(older()), scratchFolder({ "a.zip": "" })];
  const before = [folder, other].map(everything);

  await expect(update(source, other)).rejects.toThrow("no workbook");
  await expect(update(folder, folder)).rejects.toThrow("from itself");
  await expect(update(noLesson, folder)).rejects.toThrow(`lacks ${A}/README.md`);
  await expect(update(noTests, folder)).rejects.toThrow("lacks test");
  expect(() => updateFrom(folder, other)).toThrow("holds no workbook");
  expect(() => updateFrom(folder, join(other, "gone"))).toThrow("There is no");
  expect(() => updateFrom(folder, join(other, "a.zip"))).toThrow("Unpack it");
  expect([folder, other].map(everything)).toEqual(before);
});
