import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { MistakeId } from "../finding.ts";
import { ROOT } from "../paths.ts";
import { allSteps, type Step } from "../steps.ts";
import type { Explanations, Mistake } from "./mistake.ts";

export const EXPLANATIONS = join(ROOT, "shared", "checker", "mistakes");

/** `name` is a step's, or `any-step`, which has only mistakes. */
export async function explanationsOf(name: string): Promise<Explanations> {
  return (await import(pathToFileURL(join(EXPLANATIONS, `${name}.ts`)).href)).default;
}

/** A step may name its own mistakes, those of any step, and those of the steps before it. */
export async function findMistake(step: Step, id: MistakeId): Promise<Mistake | undefined> {
  if (id === null) return undefined;
  const earlier = allSteps().filter(({ number }) => number < step.number);
  for (const name of [step.name, "any-step", ...earlier.map((each) => each.name).reverse()]) {
    if (!existsSync(join(EXPLANATIONS, `${name}.ts`))) continue;
    const { mistakes } = await explanationsOf(name);
    if (Object.hasOwn(mistakes, id)) return mistakes[id];
  }
  return undefined;
}
