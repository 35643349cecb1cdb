import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { filesIn } from "../files-in.js";

/** A folder's text, by each file's path inside it, with `/` on every system. */
export type Files = Record<string, string>;

/** What editors and systems leave beside a person's files. */
const LITTER =
  /^[.#]|~$|\.(swp|swx|tmp|bak|crswap)$|___jb_|^(node_modules|Thumbs\.db|desktop\.ini|4913)$/;

/** In a step's folder: what was chosen and ticked in `npm run answers`. */
export const SELF_CHECK_FILE = "self-check.json";

/**
 * The paths of a person's own files in a folder, sorted. A folder that is missing has none.
 * The self-check is left out, so that nothing checks, compares, carries or removes it.
 */
export function listFiles(folder: string): string[] {
  return filesIn(folder, LITTER).filter((name) => basename(name) !== SELF_CHECK_FILE);
}

export function readFiles(folder: string): Files {
  return Object.fromEntries(listFiles(folder).map((name) => [name, readText(join(folder, name))]));
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** In a solution's folder. It is for the workbook, and no part of the program. */
export const NEEDS_FILE = "needs.json";

/** Everything but the lesson, the written answers and other notes. */
export function codeOf(files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).filter(([name]) => !name.endsWith(".md") && name !== NEEDS_FILE),
  );
}

/** The same for the same text, whatever its encoding and line ends. */
export function fingerprint(files: Files): string {
  return createHash("sha256").update(JSON.stringify(files)).digest("hex");
}

/** The test file that a starter may have. */
export const OWN_TESTS = "server.test.ts";

/** A learner's own tests are no part of their program. */
export const isTest = (name: string): boolean => /\.test\.[cm]?[jt]s$/.test(name);

export const isLessonOrAnswers = (name: string): boolean => /^(readme|answers)\.md$/i.test(name);
