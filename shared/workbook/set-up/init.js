import * as fs from "node:fs";
import { basename, join, resolve } from "node:path";
import { writeWhole } from "./files.js";
import { quoted, SetUpProblem, UNFINISHED_INIT } from "./problems.js";
import { freshFiles } from "./release.js";

/**
 * Makes a fresh workbook, and gives what to tell its new owner.
 * @param {string} root The package or checkout to copy. Nothing there changes.
 * @param {string} typed
 */
export function init(root, typed) {
  const folder = resolve(typed);
  const mark = join(folder, UNFINISHED_INIT);
  if (fs.existsSync(folder) && !isEmptyFolder(folder) && !fs.existsSync(mark)) {
    throw new SetUpProblem(`${typed} is not an empty folder, so nothing was changed.
Give the name of a new folder, or of an empty one.`);
  }
  const files = freshFiles(root);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(mark, "This workbook is not whole yet. Run the same init command again.\n");
  for (const [name, { bytes, mode }] of files) {
    if (!fs.existsSync(join(folder, name))) writeWhole(join(folder, name), bytes, mode);
  }
  fs.rmSync(mark);
  const enter = folder === process.cwd() ? "" : `  cd ${quoted(typed)}\n`;
  return `Your workbook is ready in ${basename(folder)}. To begin:\n\n${enter}  npm run step 1`;
}

/** @param {string} path */
function isEmptyFolder(path) {
  return fs.statSync(path).isDirectory() && fs.readdirSync(path).length === 0;
}
