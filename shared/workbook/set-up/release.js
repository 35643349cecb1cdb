// Which files make up a version of the workbook. Any other file in a workbook is the learner's.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bytesOf, filesIn, hashOf, textOf } from "./files.js";
import { SetUpProblem } from "./problems.js";

/**
 * @typedef {object} Release
 * @property {string} version
 * @property {string[]} listed What its package.json lists, such as `dependencies express`.
 * @property {Record<string, number>} questions How many each step's ANSWERS.md has, by its path.
 * @property {Record<string, string>} files Each file's hash, by its path.
 */

const GENERATED = "shared/workbook/generated";

/** Written by `npm run generate`. */
export const RELEASE_FILE = `${GENERATED}/release.json`;

/** Files that npm never puts in a package, and the names of their copies in `generated/`. */
export const LEFT_OUT = { ".gitignore": "left-out/gitignore", ".npmrc": "left-out/npmrc" };

/** Made by pack-lockfile.js, so it is missing where npm may run no scripts. */
export const PACKED_LOCKFILE = ".packed/lockfile";

/** The parts of package.json that a learner may add to. */
export const LISTS = ["scripts", "dependencies", "devDependencies", "optionalDependencies"];

/** What a checkout that has been used holds beside the workbook. */
const NOT_RELEASED =
  /^(node_modules|\.git|\.workbook|\.scratch|\.packed|\.npmignore|\.DS_Store|self-check\.json|.*\.tgz)$/;

/** Only a made-up app of the tests may have such a file. */
const SECRETS = /^(?!test\/apps\/)(.*\/)?\.env/;

/** Version 0.1.0 had no list of its own. */
const FIRST_RELEASE = fileURLToPath(new URL("update/release-0.1.0.json", import.meta.url));

/** @param {string} file */
export function readJson(file) {
  try {
    return JSON.parse(textOf(readFileSync(file)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new SetUpProblem(
      `This file is damaged. Mend it, and try again.\n  ${file}\n${error.message}`,
    );
  }
}

/** @param {string} folder */
export const isWorkbook = (folder) =>
  ["shared/workbook/launch.js", "solutions"].every((name) => existsSync(join(folder, name)));

/**
 * @param {string} root
 * @returns {Release}
 */
export function releaseIn(root) {
  const file = join(root, RELEASE_FILE);
  return readJson(existsSync(file) ? file : FIRST_RELEASE);
}

export const ANSWERS = /^steps\/[^/]+\/ANSWERS\.md$/;

/** @param {string} answers */
export const questionsIn = (answers) => answers.split(/^(?=## \d+\. )/m).slice(1);

/**
 * Describes a checkout in which nobody has worked on the steps.
 * @param {string} root
 * @returns {Release}
 */
export function describeRelease(root) {
  const json = readJson(join(root, "package.json"));
  const names = filesIn(root, NOT_RELEASED).filter(
    (name) => name !== RELEASE_FILE && !SECRETS.test(name),
  );
  const read = (/** @type {string} */ name) => readFileSync(join(root, name));
  const answers = names.filter((name) => ANSWERS.test(name));
  return {
    version: json.version,
    listed: LISTS.flatMap((list) => Object.keys(json[list] ?? {}).map((key) => `${list} ${key}`)),
    questions: Object.fromEntries(answers.map((n) => [n, questionsIn(textOf(read(n))).length])),
    files: Object.fromEntries(names.map((name) => [name, `${hashOf(read(name))}`])),
  };
}

/**
 * One of the workbook's files as a fresh workbook has it, or nothing if this copy lacks it.
 * @param {string} root A package, or a checkout that may have been worked in.
 * @param {string} name
 * @returns {{ bytes: Buffer, mode: number } | undefined}
 */
export function freshFile(root, name) {
  const starter = name.replace(/^steps\//, `${GENERATED}/starters/`);
  const places = Object.hasOwn(LEFT_OUT, name)
    ? [`${GENERATED}/${Object(LEFT_OUT)[name]}`]
    : [starter, ...(name === "package-lock.json" ? [PACKED_LOCKFILE] : [])];
  for (const file of places.map((place) => join(root, place))) {
    const bytes = bytesOf(file);
    if (!bytes) continue;
    // A checkout may have CRLF line ends, which a shell script does not survive. The copy can be
    // edited, even if the package is installed read-only.
    const mode = statSync(file).mode | 0o666;
    return { bytes: starter === name ? bytes : Buffer.from(textOf(bytes)), mode };
  }
  return undefined;
}
