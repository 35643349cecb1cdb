import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { StateFile } from "../../shared/workbook/work/state.ts";
import { scratchFolder } from "../support/programs.ts";

let said = "";
beforeEach(() => {
  said = "";
  const spy = vi.spyOn(console, "error").mockImplementation((text) => {
    said += text.replaceAll("\n", " ");
  });
  return () => spy.mockRestore();
});

test("a value comes back, from a file with a version and no draft beside it", () => {
  const root = scratchFolder();
  const file = new StateFile("name", root);
  expect(file.read()).toBeUndefined();
  file.write({ level: 2 });

  expect(new StateFile("name", root).read()).toEqual({ level: 2 });
  expect(JSON.parse(readFileSync(file.path, "utf8")).version).toBe(1);
  expect(readdirSync(dirname(file.path))).toEqual(["name.json"]);
  expect(said).toBe("");
});

test.for<[string, (text: string) => string]>([
  ["is cut short", (text) => text.slice(0, 30)],
  ["is empty", () => ""],
  ["holds other JSON", () => "null"],
  ["was edited", (text) => text.replace("false", "true")],
])("a file that %s is named, and made again", ([, damage]) => {
  const file = new StateFile("name", scratchFolder());
  file.write({ passed: false });
  writeFileSync(file.path, damage(readFileSync(file.path, "utf8")));

  expect(file.read()).toBeUndefined();
  expect(said).toMatch(/name\.json is damaged.*made again/);
  file.write({ passed: false });
  expect(file.read()).toEqual({ passed: false });
});

test("a file of a later version is not trusted, and is not called damaged", () => {
  const file = new StateFile("name", scratchFolder());
  file.write(1);
  writeFileSync(file.path, readFileSync(file.path, "utf8").replace('"version":1', '"version":2'));
  expect([file.read(), said]).toEqual([undefined, ""]);
});

test("with a file in the folder's place, it says so and remembers for this run", () => {
  const root = scratchFolder({ ".workbook": "mine" });
  new StateFile("name", root).write(3);

  expect(said).toMatch(/a file stands where a folder should be\. Rename \.workbook/);
  expect(new StateFile("name", root).read()).toBe(3);
  expect(readFileSync(join(root, ".workbook"), "utf8")).toBe("mine");
});

test("a read-only folder gets its cause and cure", ({ skip }) => {
  skip(!process.getuid?.(), "A folder cannot be made read-only for this user.");
  const root = scratchFolder();
  mkdirSync(join(root, ".workbook"));
  chmodSync(join(root, ".workbook"), 0o555);
  new StateFile("name", root).write(3);
  rmSync(join(root, ".workbook"), { recursive: true });
  expect(said).toMatch(/read-only or locked\. Allow writing/);
});
