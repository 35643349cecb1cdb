// The files that hold both the workbook's text and the learner's. Merging twice changes nothing.
import { decodeText, encodingOf, isDecodable } from "../../../chat/decode-text.js";
import { bare } from "../files.js";

/** @param {Buffer | undefined} answers */
export const questionsIn = (answers) =>
  answers
    ? decodeText(answers)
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
    (each) => !bare(decodeText(written)).includes(bare(each.split("\n")[0])),
  );
  if (added.length === 0) return written;
  const encoding = encodingOf(written);
  const lineEnd = new TextDecoder(encoding).decode(written).includes("\r\n") ? "\r\n" : "\n";
  const gap = decodeText(written).endsWith("\n") ? "\n" : "\n\n";
  const text = (gap + added.join("")).replaceAll("\n", lineEnd);
  const bytes = Buffer.from(text, encoding === "utf-8" ? "utf8" : "utf16le");
  return Buffer.concat([written, encoding === "utf-16be" ? bytes.swap16() : bytes]);
}

/**
 * A line of theirs may keep a secret out of git, or name the proxy that an install needs.
 * @param {Buffer} now
 * @param {Buffer} fresh
 */
export function mergeLines(now, fresh) {
  const lines = decodeText(now).split("\n");
  const added = decodeText(fresh)
    .split("\n")
    .filter((line) => line && !lines.includes(line));
  if (added.length === 0) return now;
  // Of two lines that disagree, the later one counts. Git and npm read no UTF-16.
  const theirs = isDecodable(now) ? Buffer.from(lines.join("\n")) : now;
  return Buffer.concat([Buffer.from(`${added.join("\n")}\n`), theirs]);
}
