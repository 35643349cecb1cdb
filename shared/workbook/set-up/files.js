// Reading and writing for `init` and `update`, either of which may be killed at any moment.
import { isUtf8 } from "node:buffer";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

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
 * The same rules as in shared/chat/text-file.ts, which cannot be loaded before tsx is installed.
 * @param {Buffer} bytes
 */
export function encodingOf(bytes) {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/**
 * With no byte order mark, and with LF line ends. Without `stream`, Node 20 reads Windows-1252 as
 * Latin-1.
 * @param {Buffer} bytes
 */
export function textOf(bytes) {
  const encoding = encodingOf(bytes);
  const stream = encoding === "windows-1252";
  return new TextDecoder(encoding).decode(bytes, { stream }).replace(/\r\n?/g, "\n");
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
    textOf(bytes)
      .replace(/[ \t]+$/gm, "")
      .trimEnd();
  return one && other ? plain(one) === plain(other) : one === other;
}

/**
 * The paths of the files in a folder, with `/` on every system.
 * @param {string} folder
 * @param {RegExp} leftOut Names of files and folders.
 * @returns {string[]}
 */
export function filesIn(folder, leftOut) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !leftOut.test(name))
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesIn(join(folder, entry.name), leftOut).map((name) => `${entry.name}/${name}`)
        : entry.name,
    )
    .sort();
}
