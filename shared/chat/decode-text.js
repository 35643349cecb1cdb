// Plain JavaScript with no package, since `init` and `update` use it before anything is installed.
import { isUtf8 } from "node:buffer";

/** Windows PowerShell 5 writes the first. Nothing is guessed: a file with no mark is UTF-8. */
const BYTE_ORDER_MARKS = new Map([
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
]);

/** @param {Uint8Array} bytes */
export const encodingOf = (bytes) =>
  BYTE_ORDER_MARKS.get(Buffer.from(bytes.subarray(0, 2)).toString("hex")) ?? "utf-8";

/**
 * With no byte order mark, and with LF line ends. A byte that does not fit becomes U+FFFD, as it
 * does in Node and in a browser.
 * @param {Uint8Array} bytes
 */
export const decodeText = (bytes) =>
  new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, "\n");

/**
 * False if `decodeText` would lose letters. Such a text must never be written back.
 * @param {Uint8Array} bytes
 */
export const isDecodable = (bytes) => encodingOf(bytes) !== "utf-8" || isUtf8(bytes);
