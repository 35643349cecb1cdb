import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../shared/checker/paths.ts";
import type { Edits, WrongPrograms } from "./edits.ts";

/** What a step's file in this folder exports as its default. */
export interface Catalogue {
  /** The mistake that the untouched starter is told of first. */
  starter: string;
  /** For each mistake that the step explains, and for any other that it may name. */
  wrong: WrongPrograms;
  /** Correct programs unlike the solution, by name: edits, or a path under `test/mistakes/`. */
  correct: Record<string, Edits | string>;
  /** Why this computer cannot run the step, if it cannot. The workbook's own tests then skip it. */
  whyNotHere?(): string | undefined;
}

export const MISTAKES = join(ROOT, "test", "mistakes");

/** `name` is a step's, or `any-step`, which has only wrong programs. */
export async function catalogueOf(name: string): Promise<Catalogue> {
  return (await import(pathToFileURL(join(MISTAKES, `${name}.ts`)).href)).default;
}

/** For each of a lesson's tasks, what a learner changes to do it and no more, from the starter on. */
export async function tasksOf(name: string): Promise<Edits[]> {
  return (await import(pathToFileURL(join(MISTAKES, "tasks", `${name}.ts`)).href)).default;
}
