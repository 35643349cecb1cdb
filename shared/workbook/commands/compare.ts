import { Cannot } from "../../checker/cannot.ts";
import { findStep } from "../../checker/steps.ts";
import { progressOf } from "../check/progress.ts";
import { showComparison } from "../show/compare.ts";

export default async function compare(number?: string): Promise<void> {
  if (number === undefined) throw new Cannot("Say which step, as in: npm run compare 1");
  const step = findStep(number);
  console.log(showComparison(step, (await progressOf(step)).state === "passed"));
}
