// Finds the words for a mistake. A file is read only when it is needed, and only once.
import { join } from "node:path";
import type { MistakeId } from "../finding.ts";
import { ROOT } from "../paths.ts";
import { allSteps, findStep, type Step } from "../steps.ts";
import {
  type Explanations,
  type Feature,
  type Mistake,
  type Mistakes,
  readHintsOfStep,
  readMistakes,
} from "./hints-file.ts";

function once<T>(read: (file: string) => T): (file: string) => T {
  const kept = new Map<string, T>();
  return (file) => {
    const value = kept.get(file) ?? read(file);
    kept.set(file, value);
    return value;
  };
}

const [ofStep, ofNoStep] = [once(readHintsOfStep), once(readMistakes)];

export const explanationsOf = (step: Step): Explanations => ofStep(join(step.checks, "hints.md"));

/** The step that an app with this feature is judged as. */
export function stepFor(feature: Feature): Step {
  const step = allSteps().find((each) => explanationsOf(each).feature === feature);
  if (!step) throw new Error(`No step's hints.md has "Feature: ${feature}".`);
  return step;
}

export const sharedMistakes = (name: "any-step" | "review"): Mistakes =>
  ofNoStep(join(ROOT, "shared", "checker", "mistakes", `${name}.md`));

/** A step may name its own mistakes, the shared ones, and those of the steps before it. */
function* placesFor(step: Step): Generator<Mistakes> {
  yield explanationsOf(step).mistakes;
  yield sharedMistakes("any-step");
  yield sharedMistakes("review");
  const earlier = allSteps().filter(({ number }) => number < step.number);
  for (const each of earlier.reverse()) yield explanationsOf(each).mistakes;
}

export function findMistake(step: Step, id: MistakeId): Mistake | undefined {
  if (id === null) return undefined;
  for (const mistakes of placesFor(step)) if (mistakes.has(id)) return mistakes.get(id);
  return undefined;
}

let placesForReview: Mistakes[] | undefined;

/** Several steps may explain one id, each in its own words. */
function tellingsOf(id: MistakeId): Mistake[] {
  placesForReview ??= allSteps()
    .filter((step) => explanationsOf(step).topic)
    .slice(-1)
    .flatMap((last) => [...placesFor(last)]);
  return placesForReview.flatMap((mistakes) => mistakes.get(id ?? "") ?? []);
}

/** An app may make a later lesson's mistake, such as a chat that reads its bodies by hand. */
export const mistakeOfApp = (step: number, id: MistakeId): Mistake | undefined =>
  findMistake(findStep(step), id) ?? tellingsOf(id).at(0);

/** What a review needs of a mistake, from whichever step says it. */
export const mistakeOfAnyStep = <Part extends keyof Mistake>(id: MistakeId, part: Part) =>
  tellingsOf(id).find((each) => each[part])?.[part];

/** After all that a person meets on a good line, and before races. review.md has the whole scale. */
const USUAL_RANK = 600;

export const rankOf = (id: MistakeId): number => mistakeOfAnyStep(id, "rank") ?? USUAL_RANK;
