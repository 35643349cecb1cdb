import { existsSync } from "node:fs";
import { Cannot } from "../../checker/cannot.ts";
import { explanationsOf } from "../../checker/mistakes/explanations.ts";
import { allSteps, type Step } from "../../checker/steps.ts";
import type { Verdict } from "../../checker/verdict.ts";
import { type Answer, countAnswers, readAnswers } from "../work/answers.ts";
import { inPool } from "./each-program.ts";
import { currentVerdict, isUntouched, rememberedVerdict, type VerdictOptions } from "./verdicts.ts";

export interface Progress {
  step: Step;
  state: "not-started" | "in-progress" | "passed";
  answers: Answer[];
  /** There is none for an untouched starter, or a step that could not be checked. */
  verdict?: Verdict;
  /** Why the step could not be checked. */
  problem?: string;
}

/** Says why the command is taking a moment. A remembered verdict needs no such word. */
export function announceCheck({ number }: Step): void {
  if (process.stderr.isTTY) console.error(`Checking step ${number}…`);
}

const stateOfUntouched = (answers: Answer[]): Progress["state"] =>
  countAnswers(answers).answered > 0 ? "in-progress" : "not-started";

/** How far a step is, as its files are now. */
export async function progressOf(
  step: Step,
  options: VerdictOptions = { onCheck: announceCheck },
): Promise<Progress> {
  let answers: Answer[] = [];
  try {
    answers = readAnswers(step, step.folder);
    if (isUntouched(step)) return { step, state: stateOfUntouched(answers), answers };
    const verdict = await currentVerdict(step, options);
    return { step, state: verdict.passed ? "passed" : "in-progress", answers, verdict };
  } catch (error) {
    if (!(error instanceof Cannot)) throw error;
    const state = existsSync(step.folder) ? "in-progress" : "not-started";
    return { step, state, answers, problem: error.message };
  }
}

/** Does `work` for every step. Those that need a check get one at the same time as each other. */
export async function forEachStep<T>(
  work: (step: Step, options: VerdictOptions) => Promise<T>,
): Promise<T[]> {
  const steps = allSteps();
  const changed = steps.filter(needsCheck);
  const checked = await inPool(changed, (step, checker) => work(step, { checker }));
  return Promise.all(steps.map((step) => checked[changed.indexOf(step)] ?? work(step, {})));
}

/** A step's state as far as it is known with no check. */
export function knownStateOf(step: Step): Progress["state"] | "changed" {
  if (needsCheck(step)) return "changed";
  if (!existsSync(step.folder)) return "not-started";
  if (isUntouched(step)) return stateOfUntouched(readAnswers(step, step.folder));
  return rememberedVerdict(step)?.passed ? "passed" : "in-progress";
}

function needsCheck(step: Step): boolean {
  try {
    return !isUntouched(step) && !rememberedVerdict(step);
  } catch (error) {
    if (error instanceof Cannot) return false;
    throw error;
  }
}

/** The first step that has not passed. The steps after it are not looked at. */
export async function firstUnfinished(): Promise<Step | undefined> {
  for (const step of allSteps()) if ((await progressOf(step)).state !== "passed") return step;
  return undefined;
}

/** The first step that was begun and has not passed, or else the first that was not begun. */
export async function stepInHand(): Promise<Step | undefined> {
  let notStarted: Step | undefined;
  for (const step of allSteps()) {
    const { state } = await progressOf(step);
    if (state === "in-progress") return step;
    if (state === "not-started") notStarted ??= step;
  }
  return notStarted;
}

export const partOf = (step: Step): string => explanationsOf(step).part;

/** The first part is the course. */
export const isOfCourse = (step: Step): boolean => partOf(step) === partOf(allSteps()[0]);

export const stepAfter = ({ number }: Step): Step | undefined =>
  allSteps().find((step) => step.number > number);
