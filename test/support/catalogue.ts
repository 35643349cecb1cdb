import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../shared/checker/paths.ts";
import type { Edits, WrongPrograms } from "./edits.ts";

/** What a step's proofs/catalogue.ts exports as its default. */
export interface Catalogue {
  /** The mistake that the untouched starter is told of first. */
  starter: string;
  /** For each mistake that the step explains, and for any other that it may name. */
  wrong: WrongPrograms;
  /** Correct programs unlike the solution, by name: edits, or the folder of a whole program. */
  correct: Record<string, Edits | URL>;
  /** Why this computer cannot run the step, if it cannot. The workbook's own tests then skip it. */
  whyNotHere?(): string | undefined;
}

async function proofsOf(name: string, file: string) {
  const path = join(ROOT, "test", "steps", name, "proofs", file);
  return (await import(pathToFileURL(path).href)).default;
}

export const catalogueOf = (name: string): Promise<Catalogue> => proofsOf(name, "catalogue.ts");

/** For each of a lesson's tasks, what a learner changes to do it and no more, from the starter on. */
export const tasksOf = (name: string): Promise<Edits[]> => proofsOf(name, "tasks.ts");
