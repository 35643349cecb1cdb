// What an update must write and remove. Nothing is written here. A workbook that is half updated
// gets the rest of the same plan, since a file that is already new counts as unchanged.
import { dirname, join } from "node:path";
import { bytesOf, filesIn, hashOf } from "../files.js";
import { SetUpProblem } from "../problems.js";
import { ANSWERS, freshFile, releaseIn } from "../release.js";
import { mergeAnswers, mergeLines, mergeLockfile, mergePackage, ownEntries } from "./merge.js";

/**
 * @typedef {object} Change
 * @property {string} name
 * @property {Buffer} [bytes] There are none for a file that is removed.
 * @property {number} [mode]
 * @property {boolean} holdsWork The file that is there now needs a backup.
 */

/** In a step's folder, these are no code: writing, and what editors and systems leave. */
const NOT_CODE = /^\.|\.md$|^(self-check\.json|node_modules|Thumbs\.db|desktop\.ini)$/i;

/** @param {string} name */
const stepOf = (name) => /^steps\/([^/]+)\//.exec(name)?.[1];

/**
 * The answers are read whatever the case of their file's name, so a second file would hide them.
 * @param {string} target
 * @param {string} name
 */
function asSaved(target, name) {
  if (!ANSWERS.test(name)) return name;
  const [saved] = filesIn(join(target, dirname(name)), /^(?!answers\.md$)/i);
  return saved ? `${dirname(name)}/${saved}` : name;
}

/**
 * @param {string} source
 * @param {string} target
 */
export function planUpdate(source, target) {
  const [old, next] = [releaseIn(target), releaseIn(source)];
  const fresh = new Map(Object.keys(next.files).map((name) => [name, freshFile(source, name)]));
  const [lacking] = [...fresh].find(([name, file]) => !file && name !== "package-lock.json") ?? [];
  if (lacking) throw new SetUpProblem(`The newer copy lacks ${lacking}, so nothing was changed.`);

  const present = (/** @type {string} */ name) => bytesOf(join(target, asSaved(target, name)));
  const isOurs = (/** @type {string} */ name, now = present(name)) =>
    [old.files[name], hashOf(fresh.get(name)?.bytes)].includes(hashOf(now));
  // Where a system ignores case, a file that was only renamed so must not be removed.
  const kept = new Set([...fresh.keys()].map((name) => name.toLowerCase()));
  const names = [
    ...fresh.keys(),
    ...Object.keys(old.files).filter((n) => !kept.has(n.toLowerCase())),
  ];

  const codeOf = (/** @type {string} */ step) =>
    names.filter((name) => stepOf(name) === step && !/\.md$/.test(name));
  const touched = [...new Set(names.flatMap((name) => stepOf(name) ?? []))].filter((step) => {
    const found = filesIn(join(target, "steps", step), NOT_CODE).map((n) => `steps/${step}/${n}`);
    return found.length > 0 && ![...found, ...codeOf(step)].every((name) => isOurs(name));
  });
  const own = ownEntries(join(target, "package.json"), [...old.listed, ...next.listed]);

  /**
   * @param {string} name
   * @param {Buffer | undefined} now
   * @param {boolean} holdsWork
   * @returns {Buffer | undefined}
   */
  function wanted(name, now, holdsWork) {
    const bytes = fresh.get(name)?.bytes;
    if (touched.includes(`${stepOf(name)}`) && !/\.md$/.test(name)) return now;
    if (!now || !holdsWork) return bytes;
    if (ANSWERS.test(name)) {
      return bytes ? mergeAnswers(now, bytes, old.questions[name] ?? 0) : now;
    }
    if (!bytes) return undefined;
    if (name === "package.json") return mergePackage(bytes, own);
    if (name === "package-lock.json" && own.length > 0) return mergeLockfile(now, bytes);
    return /^\.(gitignore|npmrc)$/.test(name) ? mergeLines(now, bytes) : bytes;
  }

  const files = names.map((name) => {
    const now = present(name);
    const holdsWork = !!now && !isOurs(name, now);
    return { name, now, holdsWork, bytes: wanted(name, now, holdsWork) };
  });
  /** @type {Change[]} */
  const changes = files.flatMap(({ name, now, holdsWork, bytes }) => {
    if (hashOf(now) === hashOf(bytes)) return [];
    return { name: asSaved(target, name), bytes, mode: fresh.get(name)?.mode, holdsWork };
  });
  return {
    changes,
    /** The steps that hold the learner's code, by folder. */
    touched: touched.filter((step) => fresh.has(`steps/${step}/README.md`)),
    /** Those among them that a learner who begins today finds different. */
    newStarters: touched.filter((step) => codeOf(step).some((n) => old.files[n] !== next.files[n])),
    newQuestions: Object.keys(old.questions).filter((n) => next.questions[n] > old.questions[n]),
    /** Files that are gone, whose folders may be left from a run that was killed. */
    gone: files.filter(({ bytes }) => !bytes).map(({ name }) => name),
  };
}
