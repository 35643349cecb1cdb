import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../paths.ts";
import { allSteps, type Step } from "../steps.ts";

/**
 * A program, written as changes to a solution. For each file: pairs of a text that stands there
 * once and what replaces it, or the whole text of a new file.
 */
export type Edits = Record<string, [find: string, replace: string][] | string>;

/** A question, then where to look, then the shape of the fix. */
export type Hints = [string, string, string];

export interface Mistake {
  /** Public: it appears in `--json`, and never changes. */
  id: string;
  advice?: true;
  /** The likely cause, in a sentence or two. */
  why: string;
  hints: Hints;
  /** Programs that make this mistake. `npm run prove` shows that it is the first one shown. */
  wrong: Edits[];
}

/** What a file in `test/mistakes/` exports as its default. */
export interface Catalogue {
  mistakes: Mistake[];
  /** More wrong programs, by the id of a mistake that an earlier step explains. */
  again?: Record<string, Edits[]>;
  /** The mistake that the untouched starter is told of first. */
  starter: string;
  /** For a failure with no named mistake. */
  hints: Hints;
  /** Correct programs unlike the solution, by name: edits, or a path under `test/mistakes/`. */
  correct: Record<string, Edits | string>;
  /** Why this computer cannot run the step, if it cannot. The workbook's own tests then skip it. */
  whyNotHere?(): string | undefined;
}

export const MISTAKES = join(ROOT, "test", "mistakes");

export async function catalogueOf(name: string): Promise<Catalogue> {
  return (await import(pathToFileURL(join(MISTAKES, `${name}.ts`)).href)).default;
}

/** A step may name its own mistakes, those of any step, and those of the steps before it. */
export async function findMistake(step: Step, id: string | null): Promise<Mistake | undefined> {
  if (id === null) return undefined;
  const earlier = allSteps().filter(({ number }) => number < step.number);
  for (const name of [step.name, "any-step", ...earlier.map((each) => each.name).reverse()]) {
    if (!existsSync(join(MISTAKES, `${name}.ts`))) continue;
    const mistake = (await catalogueOf(name)).mistakes.find((each) => each.id === id);
    if (mistake) return mistake;
  }
  return undefined;
}
