// Reading and writing for `init` and `update`, either of which may be killed at any moment.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeText } from "../../chat/decode-text.js";

/**
 * A reader, or a command that is killed, finds the old file or the new one, and never half.
 * @param {string} file
 * @param {string | Uint8Array} contents
 * @param {number} [mode]
 */
export function writeWhole(file, contents, mode) {
  const draft = join(dirname(file), `.${basename(file)}.tmp`);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(draft, contents, { flush: true, mode });
  fs.renameSync(draft, file);
}

/**
 * Removes the file if it is there, and the folders that are then empty.
 * @param {string} folder
 * @param {string} name
 */
export function removeWithEmptyFolders(folder, name) {
  fs.rmSync(join(folder, name), { force: true });
  for (let inner = dirname(name); inner !== "."; inner = dirname(inner)) {
    if (!fs.existsSync(join(folder, inner))) continue;
    if (fs.readdirSync(join(folder, inner)).length > 0) return;
    fs.rmdirSync(join(folder, inner));
  }
}

/**
 * @param {string} file
 * @returns {Buffer | undefined}
 */
export function bytesOf(file) {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}

/**
 * Letters and digits only, so that case, spacing and Markdown's marks make no difference.
 * @param {string} text
 */
export const bare = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * True for the same text, however git or an editor has saved it, and for two missing files.
 * @param {Buffer | undefined} one
 * @param {Buffer | undefined} other
 */
export function isSameText(one, other) {
  const plain = (/** @type {Buffer} */ bytes) =>
    decodeText(bytes)
      .replace(/[ \t]+$/gm, "")
      .trimEnd();
  return one && other ? plain(one) === plain(other) : one === other;
}
