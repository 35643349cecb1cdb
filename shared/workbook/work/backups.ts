// Replaces a learner's step, for `reset` and `carry`. Nothing in a step changes until a whole
// backup is on the disk, so a command that is killed at any moment loses nothing.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../../checker/paths.ts";
import { listFiles } from "../../checker/subject/folder.ts";
import { removeWithEmptyFolders, writeWhole } from "../set-up/files.js";

/** Files' exact contents, by each file's path inside a folder. */
export type Contents = Record<string, string | Uint8Array>;

const BACKUPS = join(ROOT, ".workbook", "backups");

/** Answers and notes: any Markdown file but the lesson. */
const isWriting = (name: string): boolean => /\.md$/i.test(name) && !/^readme\.md$/i.test(name);

/**
 * Makes a folder hold `wanted`. Answers, the self-check, notes and hidden files stay as they are.
 * Gives the backup's path, or nothing if there was no folder.
 */
export function replaceFolder(
  folder: string,
  wanted: Contents,
  backups = BACKUPS,
): string | undefined {
  const backup = fs.existsSync(folder) ? backUp(folder, backups) : undefined;
  const present = listFiles(folder);
  const writing = new Set(present.filter(isWriting).map((name) => name.toLowerCase()));
  for (const name of present) {
    if (!isWriting(name) && !Object.hasOwn(wanted, name)) removeWithEmptyFolders(folder, name);
  }
  for (const [name, contents] of Object.entries(wanted)) {
    if (!writing.has(name.toLowerCase())) writeWhole(join(folder, name), contents);
  }
  return backup;
}

/** Copies a folder, or `only` some files of it, and gives the path of the copy. */
export function backUp(folder: string, backups = BACKUPS, only?: string[]): string {
  const draft = join(backups, `.unfinished-${randomUUID()}`);
  fs.mkdirSync(backups, { recursive: true });
  try {
    if (!only) copyExactly(folder, draft);
    for (const name of only ?? [])
      writeWhole(join(draft, name), fs.readFileSync(join(folder, name)));
    const own = join(backups, basename(folder));
    fs.mkdirSync(own, { recursive: true });
    const numbers = fs.readdirSync(own).map((name) => Number.parseInt(name, 10) || 0);
    const backup = join(own, `${Math.max(0, ...numbers) + 1}`);
    // If another command has just taken this number, the system refuses to replace its backup.
    fs.renameSync(draft, backup);
    return backup;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

function copyExactly(from: string, to: string): void {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, copy] = [join(from, entry.name), join(to, entry.name)];
    if (entry.name === "node_modules") continue;
    if (entry.isDirectory()) copyExactly(source, copy);
    else if (fs.statSync(source, { throwIfNoEntry: false })?.isFile()) {
      fs.writeFileSync(copy, fs.readFileSync(source), { flush: true });
    } else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), copy, "junction");
  }
}
