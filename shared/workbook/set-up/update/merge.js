// The files that hold both the workbook's text and the learner's. Merging twice changes nothing.
import { existsSync } from "node:fs";
import { bare, encodingOf, textOf } from "../files.js";
import { LISTS, questionsIn, readJson } from "../release.js";

/** @typedef {[list: string, name: string, value: string]} Entry */

/** @param {unknown} json */
const asFile = (json) => Buffer.from(`${JSON.stringify(json, null, 2)}\n`);

/**
 * Adds the new questions at the end, saved as the file is. No byte before them changes.
 * @param {Buffer} written
 * @param {Buffer} starter
 * @param {number} known How many questions there were before.
 */
export function mergeAnswers(written, starter, known) {
  const added = questionsIn(textOf(starter))
    .slice(known)
    .filter((question) => !bare(textOf(written)).includes(bare(question.split("\n")[0])));
  if (added.length === 0) return written;
  const encoding = encodingOf(written);
  const lineEnd = new TextDecoder(encoding).decode(written).includes("\r\n") ? "\r\n" : "\n";
  const gap = textOf(written).endsWith("\n") ? "\n" : "\n\n";
  const text = (gap + added.join("")).replaceAll("\n", lineEnd);
  return Buffer.concat([written, encode(text, encoding)]);
}

/**
 * @param {string} text
 * @param {string} encoding
 */
function encode(text, encoding) {
  if (encoding === "windows-1252") {
    const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const letters = new TextDecoder(encoding).decode(all, { stream: true });
    return Buffer.from(
      [...text].map((each) => letters.indexOf(letters.includes(each) ? each : "?")),
    );
  }
  const bytes = Buffer.from(text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/**
 * The scripts and packages that the learner added to a package.json.
 * @param {string} file
 * @param {string[]} listed The workbook's own.
 * @returns {Entry[]}
 */
export function ownEntries(file, listed) {
  const json = existsSync(file) ? readJson(file) : {};
  // npm moves a package to another list when it is installed again.
  const kindOf = (/** @type {string} */ line) => line.replace(/^\w*dependencies/i, "package");
  return LISTS.flatMap((list) =>
    Object.entries(json[list] ?? {})
      .filter(([name]) => !listed.map(kindOf).includes(kindOf(`${list} ${name}`)))
      .map(([name, value]) => /** @type {Entry} */ ([list, name, value])),
  );
}

/**
 * @param {Buffer} fresh
 * @param {Entry[]} own
 */
export function mergePackage(fresh, own) {
  const json = JSON.parse(textOf(fresh));
  for (const [list, name, value] of own) json[list] = { ...json[list], [name]: value };
  return asFile(json);
}

/**
 * Keeps the versions of the learner's packages. The next install drops what nothing needs.
 * @param {Buffer} now
 * @param {Buffer} fresh
 */
export function mergeLockfile(now, fresh) {
  const json = JSON.parse(textOf(fresh));
  try {
    return asFile({ ...json, packages: { ...JSON.parse(textOf(now)).packages, ...json.packages } });
  } catch {
    return fresh;
  }
}

/**
 * A line of theirs may keep a secret out of git, or name the proxy that an install needs.
 * @param {Buffer} now
 * @param {Buffer} fresh
 */
export function mergeLines(now, fresh) {
  const lines = [fresh, now].flatMap((bytes) => textOf(bytes).split("\n").filter(Boolean));
  return Buffer.from(`${[...new Set(lines)].join("\n")}\n`);
}
