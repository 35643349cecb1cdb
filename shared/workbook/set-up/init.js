import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { SetUpProblem } from "./problems.js";

/** Files that npm never puts in a package, and the names of their copies in `generated/`. */
export const LEFT_OUT = { ".gitignore": "left-out/gitignore", ".npmrc": "left-out/npmrc" };

/** Made by pack-lockfile.js, so it is missing where npm may run no scripts. */
export const PACKED_LOCKFILE = ".packed/lockfile";

/** What a checkout that has been used holds beside the workbook. */
const NOT_COPIED =
  /^(node_modules|\.git|\.workbook|\.scratch|\.packed|\.npmignore|\.env.*|.*\.tgz)$/;

/** @param {string} root */
const generatedIn = (root) => join(root, "shared", "workbook", "generated");

/**
 * Makes a fresh workbook, and gives what to tell its new owner.
 * @param {string} root The package or checkout to copy. Nothing there changes.
 * @param {string} typed
 */
export function init(root, typed) {
  const folder = resolve(typed);
  if (fs.existsSync(folder) && !isEmptyFolder(folder)) {
    throw new SetUpProblem(`${typed} is not an empty folder, so nothing was changed.
Give the name of a new folder, or of an empty one.`);
  }
  // Listed first, since the new folder may be inside the one that is copied.
  const files = filesIn(root, "").filter((name) => !name.startsWith("steps/"));
  const made = fs.mkdirSync(folder, { recursive: true });
  try {
    for (const name of files) copy(join(root, name), join(folder, name));
    addLeftOutFiles(root, folder);
    addStarters(root, folder);
  } catch (error) {
    const written = made ? [made] : fs.readdirSync(folder).map((name) => join(folder, name));
    for (const path of written) fs.rmSync(path, { recursive: true, force: true });
    throw error;
  }
  const quoted = /^[\w./-]+$/.test(typed) ? typed : `"${typed}"`;
  const enter = folder === process.cwd() ? "" : `  cd ${quoted}\n`;
  return `Your workbook is ready in ${basename(folder)}. To begin:\n\n${enter}  npm run step 1`;
}

/**
 * @param {string} root
 * @param {string} folder
 */
export function addLeftOutFiles(root, folder) {
  for (const [name, kept] of Object.entries(LEFT_OUT)) {
    if (!fs.existsSync(join(folder, name))) copy(join(generatedIn(root), kept), join(folder, name));
  }
  const [packed, lockfile] = [join(root, PACKED_LOCKFILE), join(folder, "package-lock.json")];
  if (fs.existsSync(packed) && !fs.existsSync(lockfile)) copy(packed, lockfile);
}

/**
 * @param {string} root
 * @param {string} folder
 */
function addStarters(root, folder) {
  const starters = join(generatedIn(root), "starters");
  for (const name of filesIn(starters, "")) {
    // A checkout may have CRLF line ends, which a shell script does not survive.
    const text = fs.readFileSync(join(starters, name), "utf8").replaceAll("\r\n", "\n");
    write(join(folder, "steps", name), text);
  }
}

/** @param {string} path */
function isEmptyFolder(path) {
  return fs.statSync(path).isDirectory() && fs.readdirSync(path).length === 0;
}

/**
 * @param {string} root
 * @param {string} inner
 * @returns {string[]}
 */
function filesIn(root, inner) {
  return fs
    .readdirSync(join(root, inner), { withFileTypes: true })
    .filter(({ name }) => !NOT_COPIED.test(name))
    .flatMap((entry) => {
      if (entry.isDirectory()) return filesIn(root, `${inner}${entry.name}/`);
      return entry.isFile() ? inner + entry.name : [];
    });
}

/**
 * The copy can be edited, even if the package is installed read-only.
 * @param {string} from
 * @param {string} to
 */
function copy(from, to) {
  write(to, fs.readFileSync(from), fs.statSync(from).mode | 0o666);
}

/**
 * @param {string} file
 * @param {string | Uint8Array} contents
 * @param {number} [mode]
 */
function write(file, contents, mode) {
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, contents, { mode });
}
