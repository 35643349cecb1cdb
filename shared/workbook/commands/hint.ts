import { findStep } from "../../checker/steps.ts";
import { announceCheck, stepInHand } from "../check/progress.ts";
import { currentVerdict } from "../check/verdicts.ts";
import { nextHint } from "../show/hints.ts";

export default async function hint(number?: string): Promise<void> {
  const step = number === undefined ? await stepInHand() : findStep(number);
  if (!step) return console.log("Every step has passed. To see what is left: npm run progress");
  console.log(await nextHint(step, await currentVerdict(step, { onCheck: announceCheck })));
}
