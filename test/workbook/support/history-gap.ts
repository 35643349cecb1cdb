import { findMistake } from "../../../shared/checker/mistakes/explanations.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import type { Files } from "../../../shared/checker/subject/folder.ts";
import { edited } from "./programs.ts";

/** A step 3 whose page fetches the history and then connects. */
export async function fetchThenConnect(): Promise<Files> {
  const step = findStep("3");
  const mistake = await findMistake(step, "history-gap");
  if (!mistake) throw new Error("Step 3 has no mistake named history-gap.");
  return edited(step, mistake.wrong[0]);
}
