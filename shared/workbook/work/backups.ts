// The only code that replaces a learner's files. Nothing in a step changes until a whole backup is
// on the disk, so a command that is killed at any moment loses nothing.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { ROOT } from "../../checker/paths.ts";
import { listFiles } from "../../checker/subject/folder.ts";

/** Files' exact contents, by each file's path inside a folder. */
export type Contents = Record<string, string | Uint8Array>;

const BACKUPS = join(ROOT, ".workbook", "backups");

/** Answers and notes: any Markdown file but the lesson. */
const isWriting = (name: string): boolean => /\.md$/i.test(name) && !/^readme\.md$/i.test(name);

/**
 * Makes a folder hold `wanted`. Answers, notes and hidden files that are there already stay.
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

/** A reader, or a command that is killed, finds the old file or the new one, and never half. */
export function writeWhole(file: string, contents: string | Uint8Array): void {
  const draft = join(dirname(file), `.${basename(file)}.tmp`);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(draft, contents, { flush: true });
  fs.renameSync(draft, file);
}

function backUp(folder: string, backups: string): string {
  const draft = join(backups, `.unfinished-${randomUUID()}`);
  fs.mkdirSync(backups, { recursive: true });
  try {
    copyExactly(folder, draft);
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

function removeWithEmptyFolders(folder: string, name: string): void {
  fs.unlinkSync(join(folder, name));
  for (let inner = dirname(name); inner !== "."; inner = dirname(inner)) {
    if (fs.readdirSync(join(folder, inner)).length > 0) return;
    fs.rmdirSync(join(folder, inner));
  }
}
