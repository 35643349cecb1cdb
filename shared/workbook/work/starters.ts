import { accessSync, existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Step } from "../../checker/steps.ts";
import { type Files, readFiles } from "../../checker/subject/folder.ts";

/** A step's code and questions as they were before the learner touched them, and its lesson. */
export function starterOf(step: Step): Files {
  // A missing folder must not pass for an empty starter, which `reset` would put in place.
  accessSync(step.starter);
  const lesson = join(step.folder, "README.md");
  return {
    ...readFiles(step.starter),
    ...(existsSync(lesson) && { "README.md": readText(lesson) }),
  };
}
