import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { findStep } from "../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../shared/checker/subject/folder.ts";
import { replaceFolder } from "../../shared/workbook/work/backups.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../support/programs.ts";
import { copyWorkbook, run } from "../support/workbook-copy.ts";

// A process that is killed changes nothing more, so here every later change is refused too.
const life = vi.hoisted(() => ({ changesLeft: Infinity }));
vi.mock("node:fs", async (original) => {
  const real = await original<typeof fs>();
  const mortal = Object.keys(real)
    .filter((name) => /^(writeFile|rename|rm|rmdir|unlink|mkdir)Sync$/.test(name))
    .map((name) => [
      name,
      (...args) => {
        if (life.changesLeft-- > 0) return real[name](...args);
        if (name === "writeFileSync") real.writeFileSync(args[0], "");
        throw new Error("killed");
      },
    ]);
  return { ...real, ...Object.fromEntries(mortal) };
});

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
  let kills = 0;
  for (let finished = false; !finished; kills++) {
    const { folder, backups } = learnersStep();
    const before = everyByte(folder);
    life.changesLeft = kills;
    try {
      replaceFolder(folder, STARTER, backups);
      finished = true;
    } catch (error) {
      expect(error.message).toBe("killed");
    }
    life.changesLeft = Infinity;
    const backup = join(backups, "01-step", "1");
    expect(everyByte(fs.existsSync(backup) ? backup : folder)).toEqual(before);
    replaceFolder(folder, STARTER, backups);
    expect(everyByte(backup)).toEqual(before);
    expect(readFiles(folder)["server.ts"]).toBe("starter");
  }
  expect(kills).toBeGreaterThan(15);
});

test("reset brings back a deleted folder, and changes nothing if it cannot back up", async () => {
  const root = copyWorkbook();
  const step = findStep(6);
  const folder = join(root, "steps", step.name);
  fs.rmSync(folder, { recursive: true });
  expect((await run(root, ["reset", "6"])).stdout).toContain("README.md, is missing");
  expect(readFiles(folder)).toEqual({ ...starterOf(step), "README.md": undefined });

  writeFiles(root, { ".workbook/backups": "in the way", [`steps/${step.name}/server.ts`]: "mine" });
  const { code, stderr } = await run(root, ["reset", "6"]);
  expect([code, readFiles(folder)["server.ts"]]).toEqual([2, "mine"]);
  expect(stderr).toMatch(/^A file stands where a folder should be.*\n.*backups\nGive it .*\n$/);
});
