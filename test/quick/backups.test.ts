import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readFiles, writeFiles } from "../../shared/checker/subject/folder.ts";
import { replaceFolder } from "../../shared/workbook/work/backups.ts";
import { killedAt } from "../support/killed.ts";
import { scratchFolder } from "../support/programs.ts";

const STARTER = { "README.md": "lesson", "ANSWERS.md": "questions", "server.ts": "starter" };
const UTF16 = Buffer.from("\ufeff// Zoë\r\n", "utf16le");

function learnersStep() {
  const root = scratchFolder();
  const [folder, backups] = [join(root, "01-step"), join(root, "backups")];
  writeFiles(folder, { "answers.md": "mine", "notes.md": "notes", ".env": "A=1", "lib/a.ts": "a" });
  fs.writeFileSync(join(folder, "server.ts"), UTF16);
  fs.writeFileSync(join(folder, "bee.png"), Buffer.from([0x89, 0, 0xff, 13, 10]));
  return { folder, backups };
}

function everyByte(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => fs.statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((n) => [n, fs.readFileSync(join(folder, n), "hex")]));
}

test("the backup has every byte, and answers, notes and hidden files stay", () => {
  const { folder, backups } = learnersStep();
  const before = everyByte(folder);
  expect(everyByte(replaceFolder(folder, STARTER, backups))).toEqual(before);
  expect(fs.readdirSync(folder).sort()).toEqual(
    [".env", "README.md", "answers.md", "notes.md", "server.ts"].sort(),
  );
  expect(readFiles(folder)).toMatchObject({ "answers.md": "mine", "server.ts": "starter" });
});

test("no backup replaces an earlier one, even after one was deleted", () => {
  const { folder, backups } = learnersStep();
  const [first, second] = ["a", "b"].map((text) => replaceFolder(folder, { x: text }, backups));
  fs.rmSync(first, { recursive: true });
  const third = replaceFolder(folder, STARTER, backups);
  expect([second, third].map((backup) => readFiles(backup).x)).toEqual(["a", "b"]);
});

test("killed at any moment, the work is whole in the step or in a backup", () => {
  let nth = 1;
  for (let isKilled = true; isKilled; nth++) {
    const { folder, backups } = learnersStep();
    const before = everyByte(folder);
    isKilled = killedAt(nth, () => replaceFolder(folder, STARTER, backups));

    const backup = join(backups, "01-step", "1");
    expect(everyByte(fs.existsSync(backup) ? backup : folder)).toEqual(before);
    replaceFolder(folder, STARTER, backups);
    expect(everyByte(backup)).toEqual(before);
    expect(readFiles(folder)["server.ts"]).toBe("starter");
  }
  expect(nth).toBeGreaterThan(10);
});
