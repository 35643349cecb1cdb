import { join } from "node:path";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { firstFinding, type Verdict } from "../../checker/verdict.ts";
import { indent, oneLine, paint, paragraphs, wrap } from "../../terminal/text.ts";
import type { Judged } from "../check/given-program.ts";
import { missingQuestions, readAnswers } from "../work/answers.ts";
import { ABOUT_A_PART, GENERAL, helpFor } from "../work/help.ts";
import { countHint, type HintsGiven, hintsGivenIn } from "../work/hints-given.ts";
import { showWayToSelfCheck, showWhatIsNext } from "./progress.ts";
import { placeOf, showCheckLine } from "./verdict.ts";

/** One more hint: on the first failure, or else the first advice, or else the first question. */
export function nextHint(step: Step, verdict: Verdict, state = hintsGivenIn(step)): string {
  if (!firstFinding(verdict) && verdict.passed) return hintOnQuestions(step);
  return hintOn(step, verdict, state, true);
}

/** The same for a program that a path names. Its own shape has none of a lesson's files. */
export function nextHintOnGiven(step: Step, { verdict, app }: Judged, state: HintsGiven): string {
  if (!firstFinding(verdict) && verdict.passed) {
    return `Nothing fails in step ${step.number}, and no advice is left.`;
  }
  return hintOn(step, verdict, state, false, app?.folder);
}

/** Only the learner's own step leads on to the solution. `folder` is that of an app of its own shape. */
function hintOn(
  step: Step,
  verdict: Verdict,
  state: HintsGiven,
  isOwn: boolean,
  folder?: string,
): string {
  const { about, hints, isGeneral, given, solution } = helpFor(
    step,
    verdict,
    state,
    Boolean(folder),
  );
  countHint(state, about);
  const lines = hints.map(
    (hint, at) =>
      `  ${paint("bold", `Hint ${at + 1} of ${hints.length}`)}  ${wrap(hint, 15).trimStart()}`,
  );
  const shown = given < hints.length ? [lines[given]] : lines;
  if (isGeneral) shown.unshift(wrap(GENERAL));
  const parts = isOwn ? solution : [];
  const whole = `To see the whole solution: npm run compare ${step.number}`;
  let more = `There are no more hints for this.${isOwn ? ` ${whole}` : ""}`;
  if (given + 1 < hints.length) more = "Try that first. Then ask again for the next hint.";
  else if (parts.length > 0 && given < hints.length)
    more = `Try that first. Then ask again to see the solution of task ${about.task} alone.`;
  else if (parts.length > 0)
    more = paragraphs(
      `${paint("bold", `The solution of task ${about.task}`)}\n${wrap(ABOUT_A_PART)}`,
      ...parts.map(({ file, code }) => `  In ${file}:\n${indent(code, 4)}`),
      whole,
    );
  const opening = verdict.passed
    ? `Nothing fails in step ${step.number}. This could still be better:`
    : `The first thing to fix in step ${step.number}:`;
  const at = about.finding?.at;
  const place = folder && (at ? `In ${placeOf(at, folder)}` : about.page && `On ${about.page}`);
  const where = place ? `\n${wrap(oneLine(place), 2)}` : "";
  return [`${opening}\n${showCheckLine(about)}${where}`, ...shown, more].join("\n\n");
}

function hintOnQuestions(step: Step): string {
  const answers = readAnswers(step, step.folder);
  const open = answers.find(({ text }) => !text);
  const opening = `Nothing fails in step ${step.number}, and no advice is left.`;
  if (!open) {
    const next = showWhatIsNext(step, ({ number }) => `Start it: npm run step ${number}`);
    return `${opening} Every question has an answer.\n${showWayToSelfCheck(step)}\n${next}`;
  }
  const [missing] = missingQuestions([open]);
  const file = showPath(join(step.folder, "ANSWERS.md"));
  return [
    opening,
    wrap(missing ?? `Question ${open.number} has no answer yet:\n${open.question}`),
    wrap(
      "Read the lesson's idea again, and explain it as you would to a friend. A few sentences " +
        `are enough. Write them under the question, outside the <!-- --> marks, in ${file}`,
    ),
    `For a short case to think with: npm run answers ${step.number}`,
  ].join("\n\n");
}
