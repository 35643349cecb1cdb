import { existsSync } from "node:fs";
import { Cannot } from "../../checker/cannot.ts";
import { showPath } from "../../checker/paths.ts";
import { findStep } from "../../checker/steps.ts";
import { stepInHand } from "../check/progress.ts";
import { Dialog } from "../self-check/dialog.ts";
import { showCasesAlone } from "../self-check/screens.ts";
import { selfCheckOf } from "../self-check/standing.ts";
import { walkThrough } from "../self-check/walk.ts";
import { hasKeys, listenForKeys } from "../serve/keys.ts";
import { readAnswers } from "../work/answers.ts";

export default async function answers(number?: string): Promise<void> {
  const step = number === undefined ? await stepInHand() : findStep(number);
  if (!step) return console.log("Every step has passed. Say which you mean: npm run answers 1");
  if (!hasKeys()) {
    const { standings } = selfCheckOf(step, readAnswers(step, step.solution));
    return console.log(showCasesAlone(step, standings));
  }
  if (!existsSync(step.folder)) {
    throw new Cannot(
      `${showPath(step.folder)} is missing. To get it back: npm run reset ${step.number}`,
    );
  }
  const dialog = new Dialog();
  listenForKeys((key) => dialog.press(key));
  await walkThrough(step, dialog, `run this again: npm run answers ${step.number}`);
}
