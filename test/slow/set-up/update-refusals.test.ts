// When an update does not run, waits, or goes on.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { explainProblem } from "../../../shared/workbook/set-up/problems.js";
import { updateFrom } from "../../../shared/workbook/set-up/update/from-source.js";
import { update, updateFiles } from "../../../shared/workbook/set-up/update/update.js";
import { scratchFolder } from "../../support/programs.ts";
import { A, everything, newer, older, release, workbookOf } from "./made-up-releases.ts";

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
