// What an update must write and remove. Nothing is written here. A workbook that is half updated
// gets the rest of the same plan, since a file that is already new counts as unchanged.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesIn } from "../../../checker/files-in.js";
import { bytesOf, isSameText } from "../files.js";
import { SetUpProblem } from "../problems.js";
import * as release from "../release.js";
import { mergeAnswers, mergeLines, questionsIn } from "./merge.js";
import { asFile, hasOwnPackages, mergeLockfile, mergePackage } from "./merge-package.js";

const { filesOfFolders, freshFiles, GENERATED, OWN_FOLDERS, readJson, releaseIn } = release;

/** In a step's folder, these are no code: writing, and what editors and systems leave. */
const NOT_CODE = /^\.|\.md$|^(self-check\.json|node_modules|Thumbs\.db|desktop\.ini)$/i;
const ANSWERS = /^steps\/[^/]+\/ANSWERS\.md$/;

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
 * A workbook's kept starters, by their paths in steps/. A step whose starter cannot be read
 * differs from it, and so is kept.
 * @param {string} root
 * @returns {Map<string, Buffer | undefined>}
 */
function startersIn(root) {
  const [generated, starters] = [join(root, GENERATED), join(root, GENERATED, "starters")];
  const found = new Map(
    release.starterNames(root).map((n) => [n, bytesOf(join(root, release.keptStarter(n)))]),
  );
  // Version 0.3.0 kept them in one folder, and 0.1.0 each in one JSON file.
  for (const name of filesIn(starters, /^\./)) {
    found.set(`steps/${name}`, bytesOf(join(starters, name)));
  }
  for (const file of filesIn(generated, /^(?!\d.*\.json$)/)) {
    try {
      for (const [name, text] of Object.entries(readJson(join(generated, file)))) {
        found.set(`steps/${file.replace(/\.json$/, "")}/${name}`, Buffer.from(text));
      }
    } catch (error) {
      if (!(error instanceof SetUpProblem)) throw error;
    }
  }
  return found;
}

/**
 * @param {string} source
 * @param {string} target
 */
export function planUpdate(source, target) {
  const lacking = OWN_FOLDERS.find((name) => !existsSync(join(source, name)));
  if (lacking) throw new SetUpProblem(`The newer copy lacks ${lacking}, so nothing was changed.`);
  const [old, fresh] = [startersIn(target), freshFiles(source)];
  const next = (/** @type {string} */ name) => fresh.get(name)?.bytes;
  const present = (/** @type {string} */ name) => bytesOf(join(target, asSaved(target, name)));
  const isStarter = (/** @type {string} */ name) =>
    [old.get(name), next(name)].some((bytes) => isSameText(present(name), bytes));

  // Where a system ignores case, a file that was only renamed so must not be removed.
  const kept = new Set([...fresh.keys()].map((name) => name.toLowerCase()));
  const gone = [...old.keys(), ...filesOfFolders(target, OWN_FOLDERS)].filter(
    (name) => !kept.has(name.toLowerCase()),
  );
  const names = [...fresh.keys(), ...gone];
  const codeOf = (/** @type {string} */ step) =>
    names.filter((name) => stepOf(name) === step && !name.endsWith(".md"));
  const touched = [...new Set(names.flatMap((name) => stepOf(name) ?? []))].filter((step) => {
    const found = filesIn(join(target, "steps", step), NOT_CODE).map((n) => `steps/${step}/${n}`);
    return found.length > 0 && ![...found, ...codeOf(step)].every(isStarter);
  });

  const [released, offered] = [releaseIn(target), releaseIn(source)];
  const theirs = present("package.json") ? readJson(join(target, "package.json")) : released;
  const { json, replaced } = mergePackage(released, theirs, offered);

  /**
   * @param {string} name
   * @param {Buffer | undefined} now
   */
  function wanted(name, now, bytes = next(name)) {
    if (touched.includes(`${stepOf(name)}`) && !name.endsWith(".md")) return now;
    if (now && ANSWERS.test(name) && !isStarter(name)) {
      return mergeAnswers(now, questionsIn(bytes).slice(questionsIn(old.get(name)).length));
    }
    if (!bytes) return undefined;
    if (name === "package.json") return asFile(json);
    if (name === "package-lock.json" && hasOwnPackages(json, offered)) {
      return mergeLockfile(now, bytes);
    }
    return now && /^\.(gitignore|npmrc)$/.test(name) ? mergeLines(now, bytes) : bytes;
  }

  const changes = names.flatMap((name) => {
    const now = present(name);
    const bytes = wanted(name, now);
    if (now && bytes ? now.equals(bytes) : now === bytes) return [];
    return { name: asSaved(target, name), now, bytes, mode: fresh.get(name)?.mode };
  });
  return {
    /** A file that is new has no `now`, and one that is removed has no `bytes`. */
    changes,
    replaced,
    /** The steps that hold the learner's code, by folder. */
    touched: touched.filter((step) => fresh.has(`steps/${step}/README.md`)),
    /** Those among them that a learner who begins today finds different. */
    newStarters: touched.filter((step) =>
      codeOf(step).some((name) => !isSameText(old.get(name), next(name))),
    ),
    newQuestions: [...old.keys()].filter(
      (n) => ANSWERS.test(n) && questionsIn(next(n)).length > questionsIn(old.get(n)).length,
    ),
  };
}
