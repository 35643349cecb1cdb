// `chat-workbook update DIR`, run from the newer copy. Each file is replaced whole, after its backup.
// The list of the old version's files goes last, so a second run can tell whose each file is.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { bytesOf, removeWithEmptyFolders, writeWhole } from "../files.js";
import { SetUpProblem, UNFINISHED_UPDATE } from "../problems.js";
import { isWorkbook, RELEASE_FILE, readJson, releaseIn } from "../release.js";
import { checkAgain, passedSteps, showChanges } from "./outcome.js";
import { planUpdate } from "./plan.js";

/** What there is to tell. It outlives a run that is killed, and goes once it has been told. */
const RECORD = ".workbook/update.json";

/** Written first. They stop every other command until the update is whole, and can resume it. */
const STARTS = /^shared\/workbook\/(set-up\/|start\.js|launch\.js)/;

/**
 * @param {string} source The newer copy. Nothing there changes.
 * @param {string} typed
 * @returns {number} The exit code.
 */
export function update(source, typed) {
  const target = resolve(typed);
  const record = updateFiles(source, target);
  console.log(showChanges(record));
  const isChecked = checkAgain(target, record);
  if (isChecked) fs.rmSync(join(target, RECORD));
  return isChecked ? 0 : 2;
}

/**
 * @param {string} source
 * @param {string} target
 * @returns {import("./outcome.js").UpdateRecord}
 */
export function updateFiles(source, target) {
  const [from, to] = versionsOf(source, target);
  const { changes, touched, newStarters, newQuestions, gone } = planUpdate(source, target);
  const [recordFile, mark] = [join(target, RECORD), join(target, UNFINISHED_UPDATE)];
  const removed = changes.filter(({ bytes }) => !bytes).length;
  const first = { from, written: changes.length - removed, removed, newStarters, newQuestions };
  const earlier = fs.existsSync(recordFile) ? readJson(recordFile) : {};
  const record = { ...first, passed: passedSteps(target), backups: {}, ...earlier, to, touched };

  const folder = freeBackupFolder(target);
  for (const { name } of changes.filter(({ holdsWork }) => holdsWork)) {
    writeWhole(join(target, folder, name), fs.readFileSync(join(target, name)));
    record.backups[name] = `${folder}/${name}`;
  }
  writeWhole(recordFile, JSON.stringify(record));
  writeWhole(mark, "");

  // A file is there before any that imports it, and package.json names its scripts after that.
  const rank = (/** @type {string} */ name) =>
    name === "package.json" ? 4 : (STARTS.test(name) ? 0 : 2) + +fs.existsSync(join(target, name));
  for (const { name, bytes, mode } of changes.sort((a, b) => rank(a.name) - rank(b.name))) {
    if (bytes) writeWhole(join(target, name), bytes, mode);
  }
  for (const name of gone) removeWithEmptyFolders(target, name);
  writeWhole(join(target, RELEASE_FILE), fs.readFileSync(join(source, RELEASE_FILE)));
  fs.rmSync(mark);
  return record;
}

/**
 * Refuses what cannot be updated, before anything is written.
 * @param {string} source
 * @param {string} target
 */
function versionsOf(source, target) {
  if (!isWorkbook(target) || basename(dirname(target)) === "node_modules") {
    throw new SetUpProblem(`This folder is no workbook, so nothing was changed:\n  ${target}
Give the folder that holds steps/ and solutions/.`);
  }
  if (fs.realpathSync.native(source) === fs.realpathSync.native(target)) {
    throw new SetUpProblem(`A workbook cannot be updated from itself. Say where the newer one is:
  npm run update ../newer-copy`);
  }
  const [from, to] = [target, source].map((root) => releaseIn(root).version);
  if (!bytesOf(join(source, RELEASE_FILE)) || to.localeCompare(from, "en", { numeric: true }) < 0) {
    throw new SetUpProblem(
      `That copy is version ${to}, which is older than this workbook's ${from}. Nothing was changed.`,
    );
  }
  return [from, to];
}

/** @param {string} target */
function freeBackupFolder(target) {
  for (let number = 1; ; number++) {
    const folder = `.workbook/backups/update/${number}`;
    if (!fs.existsSync(join(target, folder))) return folder;
  }
}
