// The files that hold both the workbook's text and the learner's. Merging twice changes nothing.
import { bare, encodingOf, textOf } from "../files.js";

/** @param {Buffer | undefined} answers */
export const questionsIn = (answers) =>
  answers
    ? textOf(answers)
        .split(/^(?=## \d+\. )/m)
        .slice(1)
    : [];

/**
 * Adds the questions that it lacks at the end, saved as the file is. No byte before them changes.
 * @param {Buffer} written
 * @param {string[]} questions
 */
export function mergeAnswers(written, questions) {
  const added = questions.filter(
    (each) => !bare(textOf(written)).includes(bare(each.split("\n")[0])),
  );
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
 * A line of theirs may keep a secret out of git, or name the proxy that an install needs.
 * @param {Buffer} now
 * @param {Buffer} fresh
 */
export function mergeLines(now, fresh) {
  const lines = textOf(now).split("\n");
  const added = textOf(fresh)
    .split("\n")
    .filter((line) => line && !lines.includes(line));
  // Of two lines that disagree, the later one counts.
  return added.length > 0 ? Buffer.from([...added, ...lines].join("\n")) : now;
}
