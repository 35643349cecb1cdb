import { allSteps } from "../../checker/steps.ts";
import { type Progress, progressOf } from "../check/progress.ts";
import { progressNotes, showProgress } from "../show/progress.ts";
import { countAnswers } from "../work/answers.ts";

export default async function progress({ json }: { json?: boolean }): Promise<void> {
  const all: Progress[] = [];
  for (const step of allSteps()) all.push(await progressOf(step));
  const notes = progressNotes(all);

  if (json) {
    for (const note of notes) console.error(note);
    const rows = all.map(({ step: { number, name }, state, answers }) => {
      return { step: number, name, state, answers: countAnswers(answers) };
    });
    return console.log(JSON.stringify(rows, null, 2));
  }
  const next = all.find(({ state }) => state !== "passed");
  const last = next ? `Next: npm run step ${next.step.number}` : "Every step has passed.";
  console.log([showProgress(all), ...notes, last].join("\n\n"));
}
