import { findStep } from "../../shared/checker/steps.ts";
import type { Files } from "../../shared/checker/subject/folder.ts";
import { catalogueOf } from "./catalogue.ts";
import { edited } from "./programs.ts";

/** A step 3 whose page fetches the history and then connects. */
export async function fetchThenConnect(): Promise<Files> {
  const step = findStep("3");
  const { wrong } = await catalogueOf(step.name);
  return edited(step, wrong["history-gap"][0]);
}
