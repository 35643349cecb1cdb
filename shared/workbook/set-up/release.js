// Which files make up a version of the workbook. Any other file in a workbook is the learner's.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeText } from "../../chat/decode-text.js";
import { filesIn } from "../../checker/files-in.js";
import { bytesOf } from "./files.js";
import { SetUpProblem } from "./problems.js";

export const GENERATED = "shared/workbook/generated";

/** An update replaces these whole. */
export const OWN_FOLDERS = ["docs", "scripts", "shared", "solutions", "test"];

/** A learner's own settings and workflows lie beside ours in these, so nothing is removed there. */
const SHARED_FOLDERS = [".ci", ".github", ".vscode"];

const OWN_FILES = [
  ...["README.md", "EXERCISES.md", "CHANGELOG.md", "CONTRIBUTING.md", "LICENSE"],
  ...[".gitattributes", "biome.json", "tsconfig.json", "vitest.config.ts"],
];

/** Files that a learner adds to, or that npm never packs, and their copies in `generated/`. */
export const KEPT = {
  ".gitignore": "left-out/gitignore",
  ".npmrc": "left-out/npmrc",
  "package.json": "package",
};

/** Made by pack-lockfile.js, so it is missing where npm may run no scripts. */
export const PACKED_LOCKFILE = ".packed/lockfile";

/** The parts of package.json that name packages. */
export const LISTS = ["dependencies", "devDependencies", "optionalDependencies"];

/** What a checkout that has been used holds beside the workbook. */
const NOT_RELEASED = /^(node_modules|\.git|\.workbook|\.DS_Store|\..*\.tmp)$/;

/** Only a made-up app of the tests may have such a file. */
const SECRETS = /^(?!test\/apps\/)(.*\/)?\.env/;

/** @param {string} file */
export function readJson(file) {
  try {
    return JSON.parse(decodeText(readFileSync(file)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new SetUpProblem(
      `This file is damaged. Fix it, and try again.\n  ${file}\n${error.message}`,
    );
  }
}

/** @param {string} folder */
export const isWorkbook = (folder) =>
  ["shared/workbook/launch.js", "solutions"].every((name) => existsSync(join(folder, name)));

/**
 * A workbook's package.json as it was released, whatever a learner has done to it since.
 * @param {string} root
 * @returns {{ version: string }}
 */
export function releaseIn(root) {
  const kept = join(root, GENERATED, KEPT["package.json"]);
  if (existsSync(kept)) return readJson(kept);
  // The first releases kept no copy.
  const version = existsSync(join(root, GENERATED, "release.json")) ? "0.3.0" : "0.1.0";
  return readJson(fileURLToPath(new URL(`update/earlier/${version}.json`, import.meta.url)));
}

/**
 * @param {string} root
 * @param {string[]} folders
 */
export const filesOfFolders = (root, folders) =>
  folders
    .flatMap((folder) => filesIn(join(root, folder), NOT_RELEASED).map((n) => `${folder}/${n}`))
    .filter((name) => !SECRETS.test(name));

const KEPT_STARTER = /^test\/(steps\/[^/]+\/)starter\//;

/**
 * The copies by which a learner's edits are told from what they were given.
 * @param {string} name
 */
export const isKeptCopy = (name) => name.startsWith(GENERATED) || KEPT_STARTER.test(name);

/**
 * Where a file of steps/ is kept untouched. A lesson, like any other file, has no copy.
 * @param {string} name
 */
export const keptStarter = (name) =>
  name.replace(/^steps\/[^/]+\/(?!README\.md$)/, "test/$&starter/");

/**
 * The paths in steps/ of all the kept starters' files.
 * @param {string} root
 */
export const starterNames = (root) =>
  filesOfFolders(root, ["test/steps"])
    .filter((name) => KEPT_STARTER.test(name))
    .map((name) => name.replace(KEPT_STARTER, "$1"));

/** @typedef {{ bytes: Buffer, mode: number }} FreshFile */

/**
 * Every file of a fresh workbook, by its path.
 * @param {string} root A package, or a checkout that may have been worked in.
 * @returns {Map<string, FreshFile>}
 */
export function freshFiles(root) {
  const starters = starterNames(root);
  const names = [
    ...filesOfFolders(root, [...OWN_FOLDERS, ...SHARED_FOLDERS]),
    ...starters,
    ...starters.map((name) => `steps/${name.split("/")[1]}/README.md`),
    ...Object.keys(KEPT),
    ...[...OWN_FILES, "package-lock.json"].filter((name) => freshFile(root, name)),
  ];
  return new Map(
    names.map((name) => {
      const file = freshFile(root, name);
      if (file) return [name, file];
      throw new SetUpProblem(`This copy lacks ${name}, so nothing was changed:\n  ${root}`);
    }),
  );
}

/**
 * One of the workbook's files as a fresh workbook has it, or nothing if this copy lacks it.
 * @param {string} root
 * @param {string} name
 * @returns {FreshFile | undefined}
 */
export function freshFile(root, name) {
  const kept = Object.hasOwn(KEPT, name) ? `${GENERATED}/${Object(KEPT)[name]}` : keptStarter(name);
  const places = name === "package-lock.json" ? [name, PACKED_LOCKFILE] : [kept];
  for (const file of places.map((place) => join(root, place))) {
    const bytes = bytesOf(file);
    if (!bytes) continue;
    // A checkout may have CRLF line ends, which a shell script does not survive. The copy can be
    // edited, even if the package is installed read-only.
    const mode = statSync(file).mode | 0o666;
    return { bytes: kept === name ? bytes : Buffer.from(decodeText(bytes)), mode };
  }
  return undefined;
}
