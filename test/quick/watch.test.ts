import { renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeFiles } from "../../shared/checker/subject/folder.ts";
import { watchStep } from "../../shared/workbook/serve/watch.ts";
import { scratchFolder } from "../support/programs.ts";

const LONG_AGO = new Date("2020-01-01");

function watched() {
  const root = scratchFolder({
    "step/server.ts": 'import "../other/store.js"; import "./words.json";',
    "step/words.json": "[]",
    "step/ANSWERS.md": "# Answers",
    "other/store.ts": "",
  });
  const folder = join(root, "step");
  const server = join(folder, "server.ts");
  utimesSync(server, LONG_AGO, LONG_AGO);
  vi.useFakeTimers();
  const heard: string[] = [];
  watchStep(folder, { code: () => heard.push("code"), answers: () => heard.push("answers") });
  onTestFinished(() => void vi.useRealTimers());
  const after = (ms = 2000): string[] => vi.advanceTimersByTime(ms) && heard.splice(0);
  return { folder, server, after };
}

test("a save is heard once, at the next look", () => {
  const { server, after } = watched();
  expect(after()).toEqual([]);
  writeFileSync(server, "// new");
  expect([after(30), after()]).toEqual([["code"], []]);
});

test("a save of the same text is heard", () => {
  const { server, after } = watched();
  utimesSync(server, new Date(), new Date());
  expect(after()).toEqual(["code"]);
});

test("a change is heard on a drive that shows the same time and size", () => {
  const { server, after } = watched();
  writeFileSync(server, 'import "../other/store.js"; import "./wordz.json";');
  utimesSync(server, LONG_AGO, LONG_AGO);
  expect(after()).toEqual(["code"]);
});

test.for<[string, (file: string) => void]>([
  ["moves the old file away", (file) => renameSync(file, `${file}~`)],
  ["empties the file", (file) => writeFileSync(file, "")],
])("an editor that first %s makes one save, every time", ([, begin]) => {
  const { server, after } = watched();
  for (const text of ["// one", "// three"]) {
    begin(server);
    expect(after(100)).toEqual([]);
    writeFileSync(`${server}.tmp`, text);
    renameSync(`${server}.tmp`, server);
    expect(after()).toEqual(["code"]);
  }
});

test("a folder that is deleted and made again is still watched", () => {
  const { folder, after } = watched();
  rmSync(folder, { recursive: true });
  expect(after()).toEqual(["code"]);
  writeFiles(folder, { "server.ts": "// again" });
  expect(after()).toEqual(["code"]);
});

test.for<[string, string[]]>([
  ["ANSWERS.md", ["answers"]],
  ["new/page.ts", ["code"]],
  ["words.json", ["code"]],
  ["../other/store.ts", ["code"]],
  ["README.md", []],
  [".server.ts.swp", []],
  ["messages.json", []],
  ["self-check.json", []],
  ["messages.dat", []],
  ["messages", []],
  ["uploads/cat.png", []],
  ["public/index.html", ["code"]],
  ["chat.db-wal", []],
])("writing %s is heard as %j", ([name, heard]) => {
  const { folder, after } = watched();
  writeFiles(folder, { [name]: "new text" });
  expect(after()).toEqual(heard);
});
