import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { filesIn } from "../../shared/checker/files-in.js";
import { ROOT } from "../../shared/checker/paths.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../shared/checker/subject/folder.ts";
import { destination, writeExport } from "../../shared/workbook/export/destination.ts";
import { gather } from "../../shared/workbook/export/gather.ts";
import { packagesFor } from "../../shared/workbook/export/packages.ts";
import { projectOf } from "../../shared/workbook/export/project.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";

function folderWith(files, parent = tmpdir()): string {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "Zoë's export "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** The folder lies as deep in the workbook as a step does. */
function gathered(files) {
  const folder = folderWith(files, join(ROOT, ".scratch"));
  return gather([{ step: { ...findStep(4), folder }, place: "src/chat" }]);
}

const CODE = [
  '\uFEFF// Zoë 👍: import { pause } from "../../shared/chat/page.ts";',
  "import { tooLong } from '@/server.ts';",
  'export * as page from "@/page.js";',
  'type Json = import("@/json.ts").JsonObject;',
  "await import(`@/limits`);",
  'const markup = new URL("@/chat.html", import.meta.url);',
  'const text = `import "../../shared/chat/find.ts"`;',
  'import "./lib//../lib/own.ts";',
].join("\r\n");

test.for([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16", (text) => Buffer.from(text, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text.replace(/\uFEFF|👍/gu, ""), "latin1")],
])("only the paths of imports change, in %s", ([, encode]) => {
  const { files } = gathered({ "server.ts": encode(CODE.replaceAll("@", "../../shared/chat")) });
  expect(files["src/chat/server.ts"]).toEqual(encode(CODE.replaceAll("@", "../../given")));
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["given/chat.html", "given/page.ts"]));
});

test("of the given code, only what is imported comes along", () => {
  const { files } = gathered({
    "lib/a.ts": 'import { tooLong as long } from "../../../shared/chat/server.ts";',
  });
  expect(Object.keys(files).sort()).toEqual([
    "given/limits.ts",
    "given/server.ts",
    "given/type-additions.ts",
    "src/chat/lib/a.ts",
  ]);
  expect(`${files["given/server.ts"]}`.match(/^export/gm)).toHaveLength(1);
});

test("data and notes come along, and secrets are named", () => {
  const own = ["data/messages.json", "notes.md", "passwords.ts"];
  const secret = [".env", "certs/site.key", "lib/.env.local", "secrets.json"];
  const names = [...own, ...secret, "README.md", "self-check.json", "node_modules/x/.env"];
  const { files, leftOut } = gathered(Object.fromEntries(names.map((name) => [name, ""])));
  const taken = Object.keys(files).filter((name) => name.startsWith("src/"));
  expect(taken).toEqual(own.map((name) => `src/chat/${name}`));
  expect([...leftOut].map((path) => basename(path)).sort()).toEqual(
    secret.map((name) => basename(name)).sort(),
  );
});

test("a step's own packages keep their versions, and no registry's address", () => {
  const packages = {
    "": { dependencies: { tiny: "~1.0.0" } },
    "node_modules/tiny": { version: "1.0.1", dependencies: { debug: "^1" }, dev: true },
    "node_modules/debug": { version: "1.0.0", resolved: "https://x.example/debug/-/debug-1.tgz" },
  };
  const { uses } = gathered({
    "package.json": "{}",
    "package-lock.json": JSON.stringify({ packages }),
    "server.ts": 'import "tiny/sub"; import "cors"; import "nowhere"; import "fs";',
    "server.test.ts": 'import "diff";',
  });
  const { dependencies, devDependencies, tree, unknown } = packagesFor(uses);

  expect(dependencies).toEqual({ cors: expect.any(String), tiny: "~1.0.0" });
  expect(Object.keys(devDependencies)).toEqual(["@types/cors", "@types/websocket", "diff"]);
  expect(unknown).toEqual(["nowhere"]);
  expect(tree["node_modules/tiny/node_modules/debug"]).toEqual({ version: "1.0.0" });
  const flags = ["tiny", "vary", "diff"].map((name) => tree[`node_modules/${name}`].dev);
  expect(flags).toEqual([undefined, undefined, true]);
});

test("a folder in the workbook, a file, and a folder of other files are refused", () => {
  const folder = folderWith({ "theirs.txt": "", "cloned/.git/HEAD": "" });
  symlinkSync(join(ROOT, "steps"), join(folder, "link"), "junction");
  for (const path of [join(ROOT, "mine"), join(folder, "link", "new", "mine")]) {
    expect(() => destination(path)).toThrow("is inside the workbook");
  }
  expect(() => destination(join(folder, "theirs.txt"))).toThrow("is a file");
  expect(() => destination(folder)).toThrow("holds other files");
  expect(basename(destination(join(folder, "cloned")))).toBe("cloned");
});

test("a second export backs up what it replaces or removes, and leaves the rest", () => {
  const folder = folderWith({});
  const first = { ".gitignore": "", "same.ts": "1", "edited.ts": "1", "src/gone.ts": "1" };
  expect(writeExport(folder, first).backup).toBeUndefined();
  const theirs = { ".git/HEAD": "main", ".gitignore": "private", "src/added.ts": "mine" };
  writeFiles(folder, { ...theirs, "edited.ts": "mine", "new.ts": "mine" });

  const second = { ".gitignore": "", "same.ts": "1", "edited.ts": "1", "new.ts": "2" };
  const { backup } = writeExport(destination(folder), second);
  onTestFinished(() => rmSync(dirname(backup), { recursive: true }));

  expect(readFiles(backup)).toEqual({ "edited.ts": "mine", "new.ts": "mine", "src/gone.ts": "1" });
  const now = filesIn(folder, /^\.exported$/).map((n) => [
    n,
    readFileSync(join(folder, n), "utf8"),
  ]);
  expect(Object.fromEntries(now)).toEqual({ ...second, ...theirs });
});

test("answers are handed in with their questions, and without the starter's instructions", () => {
  const written = `${starterOf(findStep(6))["ANSWERS.md"]}It cannot be forgotten.\n`;
  const folder = folderWith({ "ANSWERS.md": written.replaceAll("\n", "\r\n") });
  const step = { ...findStep(6), folder };
  const { files } = projectOf("mine", [{ step, place: "src/a" }], [step], { files: {}, uses: [] });

  expect(files["ANSWERS.md"]).toMatch(/## 2\. .*\?\s+It cannot be forgotten\.\n$/);
  expect(files["ANSWERS.md"]).not.toMatch(/graded|<!--/);
});
