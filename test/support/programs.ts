import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "../../shared/checker/paths.ts";
import type { Step } from "../../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../../shared/checker/subject/folder.ts";
import { type Edits, editedFiles } from "./edits.ts";

/**
 * A folder that lasts for one test. It lies as deep as a step's does, so the same imports work,
 * and its name has a space and an accent, so that every test covers those.
 */
export function scratchFolder(files: Files = {}, finished = onTestFinished): string {
  const folder = join(ROOT, ".scratch", `Zoë's ${randomUUID().slice(0, 8)}`);
  writeFiles(folder, { ".keep": "", ...files });
  finished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A step's solution with the edits made. */
export function edited(step: Step, edits: Edits): Files {
  return editedFolder(step.solution, edits);
}

export function editedFolder(folder: string, edits: Edits): Files {
  return editedFiles(readFiles(folder), edits);
}

/** Code that adds a value to a real file. What a checked program writes by itself is thrown away. */
export const noting = (file: string, value: string): string =>
  `process.getBuiltinModule("child_process").execFileSync(process.execPath,
    ["-e", "fs.appendFileSync(...process.argv.slice(1))", ${JSON.stringify(file)}, ${value}]);\n`;
