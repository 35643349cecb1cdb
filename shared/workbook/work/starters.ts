import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { ROOT } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import type { Files } from "../../checker/subject/folder.ts";

/** Written by `npm run generate`, and never by hand. */
export const GENERATED = join(ROOT, "shared", "workbook", "generated");

/** A step's folder as it was before the learner touched it. */
export function starterOf(step: Step): Files {
  return JSON.parse(readText(join(GENERATED, `${step.name}.json`)));
}
