import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { decodeText, isDecodable } from "../../chat/decode-text.js";
import { Cannot } from "../../checker/cannot.ts";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { bare } from "../set-up/files.js";
import { starterOf } from "./starters.ts";

export interface Answer {
  number: number;
  question: string;
  /** What the learner wrote, without the starter's own text. Empty if unanswered. */
  text: string;
  /** The question's heading is no longer in the file. */
  missing: boolean;
}

/** In ASCII, all but letters, digits and a line's end. A pattern with many `\p` takes long to compile. */
const MARKS = "\\0-\\t\\v-/:-@[-`{-\\x7f";
const MARK = `[${MARKS}]`;
const NUMBER = `(?:q(?:uestion)?${MARK}*)?`;
/** A `<!--` that is never closed must not swallow the questions after it. */
const COMMENT = /<!--(?:(?!<!--)[\s\S])*?-->/g;
/** Markdown's three kinds of code. A fence that is never closed ends with its question. */
const CODE = [
  /^[ \t>]*(?<fence>`{3,}(?!.*`)|~{3,})[\s\S]*?(?:^[ \t>]*\k<fence>[`~]*[ \t]*$|(?=^## \d)|$(?!\n))/,
  /(?<=\n\n)(?:(?: {4}|\t).*\n*)+/,
  /(?<!`)(?<ticks>`+)(?!`)(?:.|\n(?![\n#]))*?(?<!`)\k<ticks>(?!`)/,
];
const COMMENT_OR_CODE = new RegExp([COMMENT, ...CODE].map(({ source }) => source).join("|"), "gm");
/** Stands where the starter's "write here" comment did. */
const PROMPT = "\0";
/** By its words, since a file may come from an older starter, and a question may have other comments. */
const IS_PROMPT = /writeyouranswerbelowthisline/;
/** From a letter that could not be read to the end of its question. */
const DAMAGED_ANSWER = /\uFFFD[\s\S]*?(?=\s*(?:\n## \d|$))/g;
/** It goes wherever the answer is shown. An error would keep the step from passing. */
const NOT_UTF8 =
  "(Some letters cannot be shown, because ANSWERS.md is not saved as UTF-8. Save it as UTF-8.)";

/** The answers in the `ANSWERS.md` of a folder: the learner's, a solution's or any other. */
export function readAnswers(step: Step, folder: string): Answer[] {
  return parseAnswers(starterOf(step)["ANSWERS.md"], writtenAnswers(folder));
}

/** The text of a folder's `ANSWERS.md`, whatever the case of its name. Empty if there is none. */
export function writtenAnswers(folder: string): string {
  try {
    const names = existsSync(folder) ? readdirSync(folder).sort() : [];
    const name = names.find((each) => each.toLowerCase() === "answers.md");
    if (!name) return "";
    const bytes = readFileSync(join(folder, name));
    const text = decodeText(bytes);
    return isDecodable(bytes) ? text : text.replace(DAMAGED_ANSWER, `$&\n\n${NOT_UTF8}\n`);
  } catch (error) {
    const file = showPath(join(folder, "ANSWERS.md"));
    throw new Cannot(`Cannot read ${file} (${Object(error).code}). Allow reading it.`);
  }
}

/** The starter decides what the questions are: its headings of the form `## 1. Why?`. */
export function parseAnswers(starter: string, written: string): Answer[] {
  const given = new Set(starter.split("\n").map(bare).filter(Boolean));
  const text = stripVTControlCharacters(written)
    .normalize()
    .replace(COMMENT, (comment) => (IS_PROMPT.test(bare(comment)) ? PROMPT : comment))
    .replace(COMMENT_OR_CODE, (found) => (found.startsWith("<!--") ? "" : found));
  const questions = [...starter.matchAll(/^## (\d+)\. (.+)$/gm)].map(([, number, question]) => ({
    number: Number(number),
    question,
    heading: findHeading(text, number, question),
  }));
  const starts = questions.flatMap(({ heading }) => heading?.index ?? []);

  return questions.map(({ number, question, heading }, at) => {
    if (!heading) return { number, question, text: "", missing: true };
    const end = Math.min(text.length, ...starts.filter((start) => start > heading.index));
    const parts = text.slice(heading.index + heading[0].length, end).split(PROMPT);
    // If only the next heading was deleted, what follows its prompt is no answer to this question.
    const nextIsMissing = at + 1 < questions.length && !questions[at + 1].heading;
    const own = (nextIsMissing ? parts.slice(0, 2) : parts).join("");
    return { number, question, text: answerIn(own, given), missing: false };
  });
}

/** By its words, or else by its number, for a heading that was reworded. */
function findHeading(text: string, number: string, question: string): RegExpExecArray | undefined {
  const letters = [...bare(question)].join(`[${MARKS}\\n]*`);
  // The answer may begin on the same line, after the question's last mark.
  const words = `${letters}(?:${MARK}*$|${MARK}*[?.][*_]*)`;
  const forms = [
    `^[^\\S\\n]*#${MARK}*${NUMBER}\\d*${MARK}*${words}`,
    `^${MARK}*${NUMBER}\\d*${MARK}*${words}`,
    `^[^\\S\\n]*#${MARK}*${NUMBER}${number}(?:[.):].*\\?)?${MARK}*$`,
    `^## *${NUMBER}${number}[.):].*$`,
  ];
  const searched = text
    .replace(/[^\p{L}\p{N}\p{ASCII}]/gu, (mark) =>
      (/\s/.test(mark) ? " " : "~").repeat(mark.length),
    )
    // No heading has so long a run of marks, and the search would be slow in one.
    .replace(new RegExp(`${MARK}{200,}`, "g"), (run) => "x".repeat(run.length));
  for (const form of forms) {
    const heading = new RegExp(form, "im").exec(searched);
    if (heading) return heading;
  }
  return undefined;
}

function answerIn(section: string, given: Set<string>): string {
  const lines = section.split("\n").filter((line) => !given.has(bare(line)));
  const text = lines
    .map((line) => line.trimEnd())
    .join("\n")
    .trim()
    .replace(/^[-=]+\n\s*/, "");
  return /^(todo|tbd|answer)?$/.test(bare(text)) ? "" : text;
}

export function countAnswers(answers: Answer[]): { answered: number; total: number } {
  return { answered: answers.filter(({ text }) => text).length, total: answers.length };
}

/** A sentence for each question whose heading was deleted, with the line to put back. */
export function missingQuestions(answers: Answer[]): string[] {
  return answers
    .filter(({ missing }) => missing)
    .map(
      ({ number, question }) =>
        `Question ${number} is missing from ANSWERS.md. Put this line back:\n## ${number}. ${question}`,
    );
}

/** Of the questions that the starter asks for "before you code", those that have no answer yet. */
export function planLeft(step: Step, answers: Answer[]): number[] {
  const asked = /^Answer questions? (.+) before you code/m.exec(starterOf(step)["ANSWERS.md"]);
  const numbers = asked?.[1].match(/\d+/g)?.map(Number) ?? [];
  return numbers.filter((number) => !answers.find((each) => each.number === number)?.text);
}
