import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Cannot } from "../checker/cannot.ts";
import { ROOT } from "../checker/paths.ts";
import { parseAnswers } from "../workbook/work/answers.ts";
import { starterOf } from "../workbook/work/starters.ts";
import { findStep } from "../checker/steps.ts";

/** The default export of a file `NAME.lab.ts` in this folder. */
export interface Lab<Result = unknown> {
  /** One line for the list of labs, of at most 60 characters. */
  summary: string;
  /** What is about to happen: enough to make a prediction from. */
  setting: string;
  prediction: {
    question: string;
    choices: string[];
    /** The choice that this run bore out, or undefined if it bore out none. */
    outcome(result: Result): string | undefined;
  };
  /** Runs the experiment. What it gives is printed by `--json`. */
  run(): Promise<Result>;
  /** The charts and what they say, already fitted to 80 columns. */
  show(result: Result): string[];
  /** How the figures were got, and what they leave out. */
  method: string;
  feeds: { step: number; question: number }[];
}

export interface Question {
  step: number;
  question: number;
  text: string;
}

export function labNames(): string[] {
  return readdirSync(join(ROOT, "shared", "labs"))
    .flatMap((file) => /^([a-z-]+)\.lab\.ts$/.exec(file)?.[1] ?? [])
    .sort();
}

export async function loadLab(name: string): Promise<Lab> {
  const names = labNames();
  if (!names.includes(name)) {
    throw new Cannot(`There is no lab ${JSON.stringify(name)}. The labs are: ${names.join(", ")}.`);
  }
  return (await import(new URL(`${name}.lab.ts`, import.meta.url).href)).default;
}

/** The questions that a lab feeds, in the starter's own words. */
export function questionsOf({ feeds }: Lab): Question[] {
  return feeds.map(({ step, question }) => {
    const asked = parseAnswers(starterOf(findStep(step))["ANSWERS.md"], "");
    const text = asked.find(({ number }) => number === question)?.question;
    if (!text) throw new Error(`Step ${step} has no question ${question}.`);
    return { step, question, text };
  });
}
