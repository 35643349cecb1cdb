import { existsSync } from "node:fs";
import type { Step } from "../../checker/steps.ts";
import type { Questions } from "./case.ts";

/** The cases in this folder's file of the step's name. A step that is being written may have none. */
export async function casesOf({ name }: Step): Promise<Questions> {
  const file = new URL(`${name}.ts`, import.meta.url);
  return existsSync(file) ? (await import(file.href)).default : {};
}
