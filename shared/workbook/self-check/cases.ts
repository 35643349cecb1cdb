// What a step's cases.md says, checked as it is read.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readOutline, type Section } from "../../checker/outline.ts";
import type { Step } from "../../checker/steps.ts";

/** One thing that a learner may predict. */
export interface Choice {
  /** Kept in learners' folders, so it never changes. */
  id: string;
  text: string;
  right: boolean;
  /** For the right choice, why it is so. For a wrong one, where that belief goes astray. */
  why: string;
}

/** A short situation, whose outcome the learner predicts. */
export interface Case {
  /** Kept in learners' folders, so it never changes. */
  id: string;
  setting: string;
  code?: string;
  ask: string;
  choices: Choice[];
}

export interface Question {
  cases: Case[];
  /** The lab that shows the idea, if one does. */
  lab?: string;
}

/** By their numbers in `ANSWERS.md`. */
export type Questions = Record<number, Question>;

/** A step that is being written may have none. */
export function casesOf({ checks }: Pick<Step, "checks">): Questions {
  const file = join(checks, "cases.md");
  if (!existsSync(file)) return {};
  const [head, ...sections] = readOutline(file);
  head.allowOnly();
  const questions: Questions = {};
  const ids: string[] = [];
  let question: Question | undefined;
  for (const section of sections) {
    const number = Number(/^Question (\d+)$/.exec(section.title)?.[1]);
    if (number in questions) section.refuse(`"${section.title}" is there twice.`);
    if (number) {
      section.allowOnly("Lab");
      question = { cases: [], lab: section.optional("Lab") };
      questions[number] = question;
    } else if (question) {
      ids.push(section.newId(section.title, ids));
      question.cases.push(caseIn(section));
    } else section.refuse('A case needs a heading such as "## Question 1" above it.');
  }
  return questions;
}

function caseIn(section: Section): Case {
  section.allowOnly("Setting", "code", "Ask", "choice", "Why");
  const [setting, ask] = [section.required("Setting"), section.required("Ask")];
  const choices = choicesIn(section);
  if (choices.length < 2 || choices.length > 5) {
    section.refuse(`"${section.title}" needs 2 to 5 choices, and has ${choices.length}.`);
  }
  if (choices.filter(({ right }) => right).length !== 1) {
    section.refuse(`"${section.title}" needs exactly one right choice, marked [x].`);
  }
  return { id: section.title, setting, code: section.optional("code"), ask, choices };
}

function choicesIn(section: Section): Choice[] {
  const choices: Choice[] = [];
  for (const [at, { name, text: row, line }] of section.entries.entries()) {
    const [before, after] = [section.entries[at - 1], section.entries[at + 1]];
    if (name === "Why" && before?.name !== "choice") {
      section.refuse('This "Why" must stand under a choice that has none.', line);
    }
    if (name !== "choice") continue;
    const [, mark, id, text] = /^\[([ x])\] (\S+): +(.+)/i.exec(row) ?? [];
    if (!mark) section.refuse('Write a choice as "- [ ] its-id: Its text".', line);
    if (after?.name !== "Why") section.refuse(`"${id}" needs a line "- Why: …" under it.`, line);
    const taken = choices.map((choice) => choice.id);
    choices.push({
      id: section.newId(id, taken, line),
      text,
      right: mark !== " ",
      why: after.text,
    });
  }
  return choices;
}
