// Keeps a learner's changes to package.json and its lockfile. Merging twice changes nothing.
import { isDeepStrictEqual as isEqual } from "node:util";
import { decodeText } from "../../../chat/decode-text.js";
import { LISTS } from "../release.js";

/** @param {unknown} json */
export const asFile = (json) => Buffer.from(`${JSON.stringify(json, null, 2)}\n`);

/** @param {unknown} value */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {unknown} value */
const entriesOf = (value) => new Map(Object.entries(Object(value)));

/**
 * Where both the learner and the new version changed a value, the new version's is taken.
 * @param {unknown} released What the learner began with.
 * @param {unknown} theirs
 * @param {unknown} fresh
 * @returns {{ json: unknown, replaced: string[] }} With a line for each change that is not kept.
 */
export function mergePackage(released, theirs, fresh) {
  /** @type {string[]} */
  const replaced = [];
  /** @type {(path: string[], own: unknown, now: unknown) => void} */
  const tell = (path, own, now) => {
    const [before, after] = [own, now].map((value) => JSON.stringify(value) ?? "removed");
    replaced.push(`${path.join(".")}: yours was ${before}, and it is now ${after}`);
  };
  /** @type {(path: string[], old: unknown, own: unknown, next: unknown) => unknown} */
  const merge = (path, old, own, next) => {
    if (isEqual(own, old) || isEqual(own, next)) return next;
    if (isEqual(next, old)) return own;
    if (!isObject(own) || !isObject(next)) {
      tell(path, own, next);
      return next;
    }
    const [olds, owns, nexts] = [old, own, next].map(entriesOf);
    return Object.fromEntries(
      [...new Set([...nexts.keys(), ...owns.keys()])]
        .map((key) => [key, merge([...path, key], olds.get(key), owns.get(key), nexts.get(key))])
        .filter(([, value]) => value !== undefined),
    );
  };
  const json = Object(merge([], released, theirs, fresh));
  // The workbook installs no devDependencies, and npm takes a package in both lists for one.
  for (const [name, range] of entriesOf(json.devDependencies)) {
    if (!json.dependencies?.[name] || !Object(fresh).dependencies?.[name]) continue;
    delete json.devDependencies[name];
    tell(["devDependencies", name], range, undefined);
  }
  return { json, replaced };
}

/**
 * @param {unknown} merged
 * @param {unknown} fresh
 */
export const hasOwnPackages = (merged, fresh) =>
  [...LISTS, "peerDependencies", "overrides", "workspaces"].some(
    (key) => !isEqual(Object(merged)[key], Object(fresh)[key]),
  );

/**
 * Keeps the versions of the learner's packages. Since it lists nothing for the workbook itself,
 * the next command has npm fit it to package.json, and drop what nothing needs.
 * @param {Buffer | undefined} now
 * @param {Buffer} fresh
 */
export function mergeLockfile(now, fresh) {
  const json = JSON.parse(decodeText(fresh));
  let own = {};
  try {
    own = now && JSON.parse(decodeText(now)).packages;
  } catch {
    // A damaged one is in the backup, and npm chooses those versions again.
  }
  return asFile({ ...json, packages: { ...own, ...json.packages, "": {} } });
}
