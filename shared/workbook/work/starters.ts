import { accessSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { type Files, readFiles } from "../../checker/subject/folder.ts";

/** Written by `npm run generate`, and never by hand. */
export const GENERATED = join(ROOT, "shared", "workbook", "generated");

/** A step's folder as it was before the learner touched it. */
export function starterOf(step: Step): Files {
  const folder = join(GENERATED, "starters", step.name);
  // A missing folder must not pass for an empty starter, which `reset` would put in place.
  accessSync(folder);
  return readFiles(folder);
}
