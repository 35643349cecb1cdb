import { findStep, type Step } from "../../checker/steps.ts";
import { announceCheck, stepInHand } from "../check/progress.ts";
import { currentVerdict, startChecker } from "../check/verdicts.ts";
import { unlessLeaving } from "../process/leave.ts";
import { nextHint, nextHintOnGiven } from "../show/hints.ts";
import { forgetMendedSlips, hintsGivenOn } from "../work/hints-given.ts";

export default async function hint(number?: string, path?: string): Promise<void> {
  const step = number === undefined ? await stepInHand() : findStep(number);
  if (!step) return console.log("Every step has passed. To see what is left: npm run progress");
  if (path !== undefined) return console.log(await hintOnGiven(step, path));
  console.log(nextHint(step, await currentVerdict(step, { onCheck: announceCheck })));
}

async function hintOnGiven(step: Step, path: string): Promise<string> {
  const { judgeGiven } = await import("../check/given-program.ts");
  const judged = await unlessLeaving(judgeGiven(step, path, await startChecker()));
  const state = hintsGivenOn(step, judged.folder);
  forgetMendedSlips(state, judged.verdict);
  return nextHintOnGiven(step, judged, state);
}
