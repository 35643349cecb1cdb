// Two small releases, and what a learner did in a workbook of the older one.
import fs from "node:fs";
import { join } from "node:path";
import { filesIn } from "../../../shared/checker/files-in.js";
import { type Files, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { init } from "../../../shared/workbook/set-up/init.js";
import { KEPT as COPIES, GENERATED, keptStarter } from "../../../shared/workbook/set-up/release.js";
import { scratchFolder } from "../../support/programs.ts";

export const [A, B] = ["steps/01-a", "steps/02-b"];
export const ONE = "# Answers\n\n## 1. Why?\n\n<!-- Write here. -->\n";
export const TWO = `${ONE}\n## 2. What’s next?\n\n<!-- Write here. -->\n`;

export function release(version: string, own: Files, dependencies = { express: version }): string {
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

export const older = () =>
  release("0.9.0", { "docs/gone/old.md": "Old\n", [`${B}/old.ts`]: "// Old\n" });
export const newer = () =>
  release("0.10.0", { [`${A}/ANSWERS.md`]: TWO, [`${B}/new.ts`]: "// New\n" });

export function workbookOf(source: string, work: Files = {}): string {
  const folder = join(scratchFolder(), "my work");
  init(source, folder);
  writeFiles(folder, work);
  return folder;
}

export const everything = (folder: string): Files =>
  Object.fromEntries(
    filesIn(folder, /^$/).map((name) => [name, fs.readFileSync(join(folder, name), "latin1")]),
  );
export const outsideState = (folder: string) =>
  Object.entries(everything(folder)).filter(([name]) => !name.startsWith(".workbook/"));

export const KEPT = {
  [`${A}/server.ts`]: "// Mine\r\n",
  [`${B}/notes.md`]: "Notes",
  "mine/notes.md": "Mine",
  ".github/workflows/deploy.yml": "on: push",
  "solutions/01-a/.env": "KEY=2",
  ".env": "KEY=1",
  ".workbook/backups/01-a/1/server.ts": "// Earlier",
  ".workbook/data/steps/12/chat.db": "\0rows",
};
export const CHANGED = {
  [`${A}/ANSWERS.md`]: `${ONE}Because.`,
  "shared/style.css": "body { color: pink }",
  "docs/gone/old.md": "Old, with my notes",
  "docs/mine.md": "My page",
  [`${A}/README.md`]: "Lesson, with my notes",
  ".gitignore": ".env\n",
  "package.json": '{"version":"2.0.0","dependencies":{"express":"0.9.0","zod":"4"},"author":"Me"}',
  "package-lock.json": '{"packages":{"node_modules/zod":{"version":"4.1"}}}',
};
