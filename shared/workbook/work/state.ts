// What the commands remember between runs. None of it is the learner's work, and all of it can be
// worked out again, so no trouble here may stop a command.
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { ROOT, showPath } from "../../checker/paths.ts";
import { fingerprint } from "../../checker/subject/folder.ts";
import { wrap } from "../../terminal/text.ts";

const VERSION = 1;
const warned = new Set<string>();
/** Stands in for the files that cannot be written, by path. */
const unsaved = new Map<string, unknown>();

function warnOnce(message: string): void {
  if (!warned.has(message)) console.error(wrap(message));
  warned.add(message);
}

const checksumOf = (data: unknown): string => fingerprint({ data: JSON.stringify(data) });

/** One value in a file of its own, so that two commands never undo each other's writes. */
export class StateFile<Data> {
  readonly path: string;

  constructor(name: string, root = ROOT) {
    this.path = join(root, ".workbook", "state", `${name}.json`);
  }

  read(): Data | undefined {
    if (unsaved.has(this.path)) return unsaved.get(this.path) as Data;
    try {
      const { version, checksum, data } = JSON.parse(readText(this.path));
      if (version > VERSION) return undefined;
      if (version === VERSION && checksum === checksumOf(data)) return data;
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes(Object(error).code)) return undefined;
    }
    const cure = remove(this.path) ? "It has been removed, and will be made again." : "Delete it.";
    warnOnce(`${showPath(this.path)} is damaged. It holds none of your work. ${cure}`);
    return undefined;
  }

  write(data: Data): void {
    const draft = `${this.path}.${process.pid}.tmp`;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(draft, JSON.stringify({ version: VERSION, checksum: checksumOf(data), data }));
      renameSync(draft, this.path);
      unsaved.delete(this.path);
    } catch (error) {
      remove(draft);
      unsaved.set(this.path, data);
      warnOnce(
        `Cannot write in .workbook: ${causeAndCure(Object(error).code)} ` +
          "Checks still work. But nothing is remembered, so hints go past the first only with " +
          "the h key of npm run step.",
      );
    }
  }
}

function causeAndCure(code: string): string {
  if (["ENOSPC", "EDQUOT"].includes(code)) return "the disk is full. Free some space.";
  if (["ENOTDIR", "EEXIST"].includes(code)) {
    return "a file stands where a folder should be. Rename .workbook.";
  }
  return "the folder is read-only or locked. Allow writing there, or move the workbook to a folder of your own.";
}

function remove(path: string): boolean {
  try {
    rmSync(path, { recursive: true, force: true });
    return true;
  } catch {
    return false;
  }
}
