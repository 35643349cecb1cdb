import { wrap } from "../../terminal/text.ts";
import { progressOfAll } from "../check/progress.ts";
import { selfCheckOf, tally } from "../self-check/standing.ts";
import { progressNotes, showProgress, showWayOn } from "../show/progress.ts";
import { showSelfChecks } from "../show/self-check.ts";
import { countAnswers } from "../work/answers.ts";

export default async function progress({ json }: { json?: boolean }): Promise<void> {
  const all = await progressOfAll();
  const selfChecks = all.map(({ step, answers }) => ({ step, ...selfCheckOf(step, answers) }));
  const notes = [
    ...progressNotes(all),
    ...selfChecks.flatMap(({ step, problem }) =>
      problem ? wrap(`In step ${step.number}: ${problem}`) : [],
    ),
  ];

  if (json) {
    for (const note of notes) console.error(note);
    const rows = all.map(({ step: { number, name }, state, answers }, at) => {
      const selfCheck = tally(selfChecks[at].standings);
      return { step: number, name, state, answers: countAnswers(answers), selfCheck };
    });
    return console.log(JSON.stringify(rows, null, 2));
  }
  console.log(
    [showProgress(all), ...showSelfChecks(selfChecks), ...notes, showWayOn(all)].join("\n\n"),
  );
}
