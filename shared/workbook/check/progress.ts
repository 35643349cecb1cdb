import { existsSync } from "node:fs";
import { Cannot } from "../../checker/cannot.ts";
import { explanationsOf } from "../../checker/mistakes/explanations.ts";
import { allSteps, type Step } from "../../checker/steps.ts";
import type { Verdict } from "../../checker/verdict.ts";
import { type Answer, countAnswers, readAnswers } from "../work/answers.ts";
import { freshVerdict, isUntouched, rememberedVerdict, type VerdictOptions } from "./verdicts.ts";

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

/** How far a step is, if that is known with no check. */
export function knownProgressOf(step: Step): Progress | undefined {
  let answers: Answer[] = [];
  try {
    answers = readAnswers(step, step.folder);
    const state = countAnswers(answers).answered > 0 ? "in-progress" : "not-started";
    if (isUntouched(step)) return { step, state, answers };
    const verdict = rememberedVerdict(step);
    return verdict && judged(step, answers, verdict);
  } catch (error) {
    return unchecked(step, answers, error);
  }
}

function judged(step: Step, answers: Answer[], verdict: Verdict): Progress {
  return { step, state: verdict.passed ? "passed" : "in-progress", answers, verdict };
}

function unchecked(step: Step, answers: Answer[], error: unknown): Progress {
  if (!(error instanceof Cannot)) throw error;
  const state = existsSync(step.folder) ? "in-progress" : "not-started";
  return { step, state, answers, problem: error.message };
}

function checkedProgressOf(step: Step, options: VerdictOptions): Promise<Progress> {
  const answers = readAnswers(step, step.folder);
  return freshVerdict(step, options).then(
    (verdict) => judged(step, answers, verdict),
    (error) => unchecked(step, answers, error),
  );
}

/** How far a step is, as its files are now. */
export const progressOf = async (step: Step): Promise<Progress> =>
  knownProgressOf(step) ?? checkedProgressOf(step, { onCheck: announceCheck });

/** The steps that need a check get one at the same time as each other. */
export async function progressOfAll(): Promise<Progress[]> {
  const steps = allSteps();
  const known = steps.map(knownProgressOf);
  // The last step is among the slowest, and would leave the other cores idle at the end.
  const changed = steps.filter((_, at) => !known[at]).reverse();
  if (changed.length === 0) return known as Progress[];
  const { inPool } = await import("./each-program.ts");
  const checked = await inPool(changed, (step, checker) => checkedProgressOf(step, { checker }));
  return steps.map((step, at) => known[at] ?? checked[changed.indexOf(step)]);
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

export const endsCourse = (step: Step): boolean =>
  allSteps().findLast(isOfCourse)?.number === step.number;
