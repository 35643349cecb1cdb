import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";

/** Something about this computer stops the workbook. The message has the cause and the cure. */
export class SetUpProblem extends Error {}

/** These files are there only while `init` or `update` writes. No other command may run then. */
export const UNFINISHED_INIT = "UNFINISHED.txt";
export const UNFINISHED_UPDATE = ".workbook/updating";

/**
 * A path as it is typed in any shell.
 * @param {string} path
 */
export const quoted = (path) => (/^[\w./-]+$/.test(path) ? path : `"${path}"`);

const LOCKED = `Close the programs that use it, and make sure that you may write there.
Or copy the workbook to a folder of your own, such as your home folder.`;
const FULL = ["The disk is full.", "Free some space, then try again."];
const IN_THE_WAY = [
  "A file stands where a folder should be, or a folder where a file should be.",
  "Give it another name, then try again.",
];

/** @type {Record<string, string[]>} */
const CAUSE_AND_CURE = {
  EACCES: ["This file or folder is read-only, or is not yours.", LOCKED],
  EPERM: ["This file or folder is read-only, or is in use.", LOCKED],
  EBUSY: ["This file or folder is in use.", LOCKED],
  EROFS: ["This disk is read-only.", "Copy the workbook to a folder that you may write in."],
  ENOSPC: FULL,
  EDQUOT: FULL,
  EEXIST: IN_THE_WAY,
  EISDIR: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
};

const DAMAGED_PACKAGES = `The installed packages are damaged, or were made for another system.
Delete the folder node_modules, and run the command again.`;

/**
 * The cause and cure of an error that comes from the computer's set-up. Any other has none.
 * @param {unknown} error
 * @returns {string | undefined}
 */
export function explainProblem(error) {
  if (error instanceof SetUpProblem) return error.message;
  const { code, path, dest, message, name, syscall, ownFault } = Object(error);
  if (name === "Cannot") return undefined;
  if (ownFault?.location) {
    return `One of the workbook's own files is damaged. ${ownFault.text}
  ${ownFault.location.file}, line ${ownFault.location.line}
Undo the change, or get the file back from a fresh copy of the workbook.`;
  }
  const packages =
    /Cannot find (package|native binding)|(Cannot find module|Invalid package config) .*node_modules|another platform|is needed by esbuild|does not match binary/;
  if (packages.test(message) || /^(MODULE_NOT_FOUND|ERR_DLOPEN_FAILED)$/.test(code)) {
    return DAMAGED_PACKAGES;
  }
  const [cause, cure] = CAUSE_AND_CURE[code] ?? [];
  let place = dest ?? path;
  // A file that could not be made is no help to name. Its folder is.
  while (place && !existsSync(place) && place !== dirname(place)) place = dirname(place);
  if (cause) return [cause, place && `  ${place}`, cure].filter(Boolean).join("\n");
  if (code !== "ENOENT" || !path) return undefined;
  try {
    // Node reports a folder that it cannot make, as on a read-only disk, as missing.
    if (syscall === "mkdir") accessSync(place, constants.W_OK);
  } catch (cause) {
    return explainProblem(cause);
  }
  if (path.includes("node_modules")) return DAMAGED_PACKAGES;
  return `This file or folder is missing:\n  ${path}\nGet it back from a fresh copy of the workbook.`;
}

/**
 * Says why a command could not run. With `--json`, standard output still holds JSON.
 * @param {unknown} problem
 * @param {unknown} shown The same, laid out for a terminal.
 */
export function printProblem(problem, shown = problem) {
  if (shown) console.error(shown);
  if (!process.argv.includes("--json")) return;
  console.log(JSON.stringify({ error: Object(problem).message ?? problem }, null, 2));
}
