// `chat-workbook update DIR`, run from the newer copy. Each file is replaced whole, after its backup.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { removeWithEmptyFolders, writeWhole } from "../files.js";
import { withLock } from "../lock.js";
import { SetUpProblem, UNFINISHED_UPDATE } from "../problems.js";
import { isKeptCopy, isWorkbook, readJson, releaseIn } from "../release.js";
import { checkAgain, passedSteps, showChanges, showCommit } from "./outcome.js";
import { planUpdate } from "./plan.js";
import { isDue, RECORD } from "./versions.js";

/** They stop every other command until the update is whole, and can resume it. */
const STARTS =
  /^shared\/(workbook\/(set-up\/|start\.js|launch\.js)|.*\/(decode-text|files-in)\.js)/;

/**
 * @param {string} source The newer copy. Nothing there changes.
 * @param {string} typed
 * @returns {Promise<number>} The exit code.
 */
export async function update(source, typed) {
  const target = resolve(typed);
  if (!isWorkbook(target) || basename(dirname(target)) === "node_modules") {
    throw new SetUpProblem(`This folder is no workbook, so nothing was changed:\n  ${target}
Give the folder that holds steps/ and solutions/.`);
  }
  if (fs.realpathSync.native(source) === fs.realpathSync.native(target)) {
    throw new SetUpProblem(`A workbook cannot be updated from itself. Say where the newer one is:
  npm run update ../newer-copy`);
  }
  return withLock(join(target, ".workbook", "update.lock"), "updating this workbook", () => {
    if (!isDue(target, releaseIn(source).version)) return 0;
    const record = updateFiles(source, target);
    console.log(showChanges(record));
    if (!checkAgain(target, record)) return 2;
    if (fs.existsSync(join(target, ".git"))) console.log(showCommit(record));
    fs.rmSync(join(target, RECORD));
    return 0;
  });
}

/**
 * @param {string} source
 * @param {string} target
 * @returns {import("./outcome.js").UpdateRecord}
 */
export function updateFiles(source, target) {
  const [from, to] = [target, source].map((root) => releaseIn(root).version);
  const { changes, touched, ...news } = planUpdate(source, target);
  const [recordFile, mark] = [join(target, RECORD), join(target, UNFINISHED_UPDATE)];
  const earlier = fs.existsSync(recordFile) ? readJson(recordFile) : {};
  /** @type {(key: string, found: string[]) => string[]} */
  const all = (key, found) => [...new Set([...(earlier[key] ?? []), ...found])];

  const backup = freeBackupFolder(target);
  for (const { name, now } of changes) if (now) writeWhole(join(target, backup, name), now);
  // A learner's own file is newer than those that came with the workbook, and so is named first.
  const savedAt = (/** @type {string} */ name) => fs.statSync(join(target, name)).mtimeMs;
  const removed = changes
    .flatMap(({ name, bytes }) => (bytes || isKeptCopy(name) ? [] : name))
    .sort((a, b) => savedAt(b) - savedAt(a));
  const places = changes.map(({ name }) => name.split("/")[0]).sort();
  const record = {
    from: earlier.from ?? from,
    to,
    touched,
    passed: earlier.passed ?? passedSteps(target),
    backupFolders: all("backupFolders", fs.existsSync(join(target, backup)) ? [backup] : []),
    removedFiles: all("removedFiles", removed),
    places: all("places", places),
    replaced: all("replaced", news.replaced),
    newStarters: all("newStarters", news.newStarters),
    newQuestions: all("newQuestions", news.newQuestions),
  };
  writeWhole(recordFile, JSON.stringify(record));
  writeWhole(mark, "");

  for (const { name, bytes, mode } of changes.sort((a, b) => rankOf(a) - rankOf(b))) {
    if (bytes) writeWhole(join(target, name), bytes, mode);
    else removeWithEmptyFolders(target, name);
  }
  fs.rmSync(mark);
  return record;
}

/**
 * A file is there before any that imports it, and package.json names its scripts after that.
 * The kept copies go last, since a second run tells the learner's work by them.
 * @param {{ name: string, now?: Buffer, bytes?: Buffer }} change
 */
function rankOf({ name, now, bytes }) {
  if (isKeptCopy(name)) return now ? 7 : 6;
  if (!bytes) return 5;
  if (name === "package.json") return 4;
  return (STARTS.test(name) ? 0 : 2) + (now ? 1 : 0);
}

/** @param {string} target */
function freeBackupFolder(target) {
  for (let number = 1; ; number++) {
    const folder = `.workbook/backups/update/${number}`;
    if (!fs.existsSync(join(target, folder))) return folder;
  }
}
