// The folder that an export goes into: a new one, an empty one, or an earlier export.
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { Cannot } from "../../checker/cannot.ts";
import { filesIn } from "../../checker/files-in.js";
import { EXPORT_LIST, isExport, isInside, ROOT, TYPED_IN } from "../../checker/paths.ts";
import { bytesOf, removeWithEmptyFolders, writeWhole } from "../set-up/files.js";
import { backUp, type Contents } from "../work/backups.ts";

const NOBODYS = /^(\.git|\.DS_Store|Thumbs\.db|desktop\.ini)$/;

const realPath = (path: string): string =>
  existsSync(path) || path === dirname(path)
    ? realpathSync.native(path)
    : join(realPath(dirname(path)), basename(path));

export function destination(typed: string): string {
  const folder = realPath(resolve(TYPED_IN, typed));
  const refuse = (problem: string): never => {
    throw new Cannot(
      `${problem}, so nothing was changed.\nGive a new or empty folder, as in: npm run export ../my-chat`,
    );
  };
  // There it would use the workbook's packages and git repository, and an update could delete it.
  if (isInside(ROOT, folder)) refuse(`"${typed}" is inside the workbook`);
  if (!existsSync(folder)) return folder;
  if (!statSync(folder).isDirectory()) refuse(`"${typed}" is a file`);
  const isFree = readdirSync(folder).every((name) => NOBODYS.test(name));
  if (!isFree && !isExport(folder)) refuse(`"${typed}" holds other files`);
  return folder;
}

/** Gives the files that were replaced or removed, and the path of their backup. */
export function writeExport(folder: string, files: Contents): { lost: string[]; backup?: string } {
  const list = join(folder, EXPORT_LIST);
  const earlier = existsSync(list) ? readText(list).split("\n") : [];
  // Lines that were added to it may keep a secret out of the repository.
  const { ".gitignore": _, ...others } = files;
  const wanted = existsSync(join(folder, ".gitignore")) ? others : files;
  const lost = filesIn(folder, /^(node_modules|\.git)$/).filter((name) =>
    Object.hasOwn(wanted, name)
      ? !bytesOf(join(folder, name))?.equals(Buffer.from(wanted[name]))
      : earlier.includes(name),
  );
  const backup = lost.length > 0 ? backUp(folder, undefined, lost) : undefined;
  for (const name of lost) removeWithEmptyFolders(folder, name);
  const heading = "# Written by npm run export. Another export may replace these files.";
  writeWhole(list, `${[heading, ...Object.keys(others).sort()].join("\n")}\n`);
  for (const [name, contents] of Object.entries(wanted)) writeWhole(join(folder, name), contents);
  return { lost, backup };
}
