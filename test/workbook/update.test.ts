// Two small made-up releases. test/soak/updating.test.ts updates a real one.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { decodeText } from "../../shared/chat/text-file.ts";
import { type Files, writeFiles } from "../../shared/checker/subject/folder.ts";
import { filesIn, textOf, writeWhole } from "../../shared/workbook/set-up/files.js";
import { init } from "../../shared/workbook/set-up/init.js";
import { describeRelease, RELEASE_FILE } from "../../shared/workbook/set-up/release.js";
import { updateFrom } from "../../shared/workbook/set-up/update/from-source.js";
import { showChanges } from "../../shared/workbook/set-up/update/outcome.js";
import { updateFiles } from "../../shared/workbook/set-up/update/update.js";
import { parseAnswers } from "../../shared/workbook/work/answers.ts";
import { scratchFolder } from "./support/programs.ts";
import { SAVED_AS } from "./support/saved-as.ts";

const [A, B] = ["steps/01-a", "steps/02-b"];
const ONE = "# Answers\n\n## 1. Why?\n\n<!-- Write here. -->\n";
const TWO = `${ONE}\n## 2. What’s next?\n\n<!-- Write here. -->\n`;

function release(version: string, own: Files, dependencies = { express: version }): string {
  const files: Files = {
    "package.json": JSON.stringify({ version, dependencies }),
    "package-lock.json": JSON.stringify({ packages: { "node_modules/express": { version } } }),
    "shared/workbook/launch.js": `// ${version}\n`,
    "shared/style.css": `/* ${version} */\n`,
    "solutions/01-a/server.ts": "// Done\n",
    ".gitignore": "node_modules/\n",
    "shared/workbook/generated/left-out/gitignore": "node_modules/\n",
    ...own,
  };
  for (const step of [A, B]) {
    files[`${step}/README.md`] = `Lesson ${version}\n`;
    files[`${step}/server.ts`] = `// TODO ${version}\n`;
    files[`${step}/ANSWERS.md`] ??= ONE;
  }
  for (const [name, text] of Object.entries(files)) {
    files[name.replace(/^steps/, "shared/workbook/generated/starters")] = text;
  }
  const root = scratchFolder(files);
  fs.rmSync(join(root, ".keep"));
  writeFiles(root, { [RELEASE_FILE]: JSON.stringify(describeRelease(root)) });
  return root;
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
  "docs/mine.md": "Mine",
  ".env": "KEY=1",
  ".workbook/backups/01-a/1/server.ts": "// Earlier",
  ".workbook/data/steps/12/chat.db": "\0rows",
};
const CHANGED = {
  [`${A}/ANSWERS.md`]: `${ONE}Because.`,
  "shared/style.css": "body { color: pink }",
  "docs/gone/old.md": "Old, with my notes",
  ".gitignore": "node_modules/\n.env\n",
  "package.json": '{"dependencies":{"express":"0.9.0","zod":"4"},"scripts":{"mine":"node ."}}',
  "package-lock.json": '{"packages":{"node_modules/zod":{"version":"4.1"}}}',
};

test.for(SAVED_AS)("an unused workbook saved with %s becomes a fresh new one", ([, save]) => {
  const [folder, source] = [workbookOf(older()), newer()];
  for (const name of [`${B}/server.ts`, `${A}/README.md`, "shared/style.css"]) {
    writeWhole(join(folder, name), save(fs.readFileSync(join(folder, name), "utf8")));
  }
  expect(updateFiles(source, folder)).toMatchObject({ touched: [], backups: {} });
  expect(outsideState(folder)).toEqual(outsideState(workbookOf(source)));
  expect(fs.existsSync(join(folder, "docs"))).toBe(false);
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
    ".gitignore": CHANGED[".gitignore"],
  });
  expect([files[`${B}/old.ts`], files["docs/gone/old.md"]]).toEqual([undefined, undefined]);
  expect(JSON.parse(files["package.json"])).toEqual({
    version: "0.10.0",
    dependencies: { express: "0.10.0", zod: "4" },
    scripts: { mine: "node ." },
  });
  expect(JSON.parse(files["package-lock.json"]).packages).toEqual({
    "node_modules/zod": { version: "4.1" },
    "node_modules/express": { version: "0.10.0" },
  });
  const told = showChanges(record);
  for (const [name, text] of Object.entries(CHANGED).filter(([name]) => name !== ".gitignore")) {
    expect(files[record.backups[name]], name).toBe(text);
    expect(told).toContain(`Backup: ${record.backups[name]}`);
  }
  expect(told).toMatch(/0\.9\.0 to 0\.10\.0.*in step 1, .*new question.*Step 1 has a new starter/s);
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

test.for(SAVED_AS)("an update reads a file saved with %s as the commands do", ([, save]) => {
  const bytes = save(`${ONE}Zoë`);
  for (let length = 0; length <= bytes.length; length++) {
    expect(textOf(bytes.subarray(0, length))).toBe(decodeText(bytes.subarray(0, length)));
  }
});

test("a self-check is kept, is no code of its step, and is in no release", () => {
  const work = { [`${B}/self-check.json`]: "{}" };
  const folder = workbookOf(older(), work);
  updateFiles(newer(), folder);
  expect(everything(folder)).toMatchObject({ ...work, [`${B}/server.ts`]: "// TODO 0.10.0\n" });
  expect(Object.keys(describeRelease(folder).files)).not.toContain(`${B}/self-check.json`);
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
  const { backups } = updateFiles(source, whole);
  let nth = 1;
  for (; ; nth++) {
    const folder = workbookOf(from, work);
    if (!killedAt(nth, () => updateFiles(source, folder))) break;
    const left = Object.values(everything(folder));
    for (const text of Object.values(work)) expect(left, `write ${nth}`).toContain(text);

    const record = updateFiles(source, folder);
    expect(outsideState(folder), `write ${nth}`).toEqual(outsideState(whole));
    expect(Object.keys(record.backups).sort()).toEqual(Object.keys(backups).sort());
    const files = everything(folder);
    for (const name of Object.keys(backups)) expect(files[record.backups[name]]).toBe(work[name]);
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

test("init copies none of a learner's own files", () => {
  const source = older();
  const used = workbookOf(source, { ...KEPT, "diary.txt": "Private" });
  expect(everything(workbookOf(used))).toEqual(everything(workbookOf(source)));
});

test("a release has no .env but those of the tests' apps", () => {
  const names = [".env", "solutions/01-a/.env.local", "test/apps/react/.env"];
  const { files } = describeRelease(
    release("1.0.0", Object.fromEntries(names.map((n) => [n, ""]))),
  );
  expect(names.filter((name) => name in files)).toEqual(["test/apps/react/.env"]);
});

test("a second update finds nothing to do", () => {
  const [folder, source] = [workbookOf(older(), { ...KEPT, ...CHANGED }), newer()];
  updateFiles(source, folder);
  fs.rmSync(join(folder, ".workbook", "update.json"));
  expect(showChanges(updateFiles(source, folder))).toContain("up to date, at version 0.10.0");
});

test("what cannot be updated is refused, and nothing changes", () => {
  const [old, source, damaged] = [older(), newer(), newer()];
  fs.rmSync(join(damaged, "shared", "style.css"));
  const [folder, other] = [workbookOf(source), scratchFolder({ "a.zip": "" })];
  const before = [folder, other].map(everything);

  expect(() => updateFiles(source, other)).toThrow("no workbook");
  expect(() => updateFiles(old, folder)).toThrow(
    "0.9.0, which is older than this workbook's 0.10.0",
  );
  expect(() => updateFiles(folder, folder)).toThrow("from itself");
  expect(() => updateFiles(damaged, folder)).toThrow("lacks shared/style.css");
  expect(() => updateFrom(folder, other)).toThrow("holds no workbook");
  expect(() => updateFrom(folder, join(other, "gone"))).toThrow("There is no");
  expect(() => updateFrom(folder, join(other, "a.zip"))).toThrow("Unpack it");
  expect([folder, other].map(everything)).toEqual(before);
});
