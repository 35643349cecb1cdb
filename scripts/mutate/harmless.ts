import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Step } from "../../shared/checker/steps.ts";

/** The names of the changes that may pass, by the reason that they break nothing in the lesson. */
export type Harmless = Record<string, string[]>;

export async function harmlessIn(step: Step): Promise<Set<string>> {
  const file = join(step.checks, "proofs", "harmless.ts");
  const reasons: Harmless = existsSync(file)
    ? (await import(pathToFileURL(file).href)).default
    : {};
  return new Set(Object.values(reasons).flat());
}
