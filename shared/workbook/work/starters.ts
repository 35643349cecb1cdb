import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { ROOT } from "../paths.ts";
import type { Files } from "./folder.ts";
import type { Step } from "./steps.ts";

/** Written by `npm run generate`, and never by hand. */
export const GENERATED = join(ROOT, "shared", "workbook", "generated");

/** A step's folder as it was before the learner touched it. */
export function starterOf(step: Step): Files {
  return JSON.parse(readText(join(GENERATED, `${step.name}.json`)));
}
