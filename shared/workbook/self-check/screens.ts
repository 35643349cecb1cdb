// What `npm run answers` prints.
import { join } from "node:path";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { showProse } from "../../terminal/prose.ts";
import { count, indent, listOf, paint, paragraphs, wrap } from "../../terminal/text.ts";
import { missingQuestions } from "../work/answers.ts";
import type { Case, Choice } from "./cases.ts";
import { isBegun, isDue, type KeyPoint, needsTick, type Standing, tally } from "./standing.ts";

export const HOW_IT_GOES =
  "For each question, you first predict what happens in a short case. Then you compare your " +
  "own answer with the key points. Nothing is graded. If you make a report for a reviewer, " +
  "it shows your first prediction in each case.";

const bold = (text: string): string => paint("bold", wrap(text));

/** Its later lines stand under the first word. */
const item = (mark: string, text: string): string =>
  mark + wrap(text, mark.length).slice(mark.length);

const fileOf = (step: Step): string => showPath(join(step.folder, "ANSWERS.md"));

export const showQuestion = ({ number, question }: Standing): string =>
  bold(`Question ${number}: ${question}`);

function showState(standing: Standing): string {
  const { cases, keyPoints } = tally([standing]);
  const toPredict = standing.cases.filter((each) => each.isDue).length;
  const toTick = standing.keyPoints.filter(needsTick).length;
  const right = cases.predicted - cases.wrongAtFirst;
  const predicting =
    toPredict > 0
      ? `${count(toPredict, "case")} to predict.`
      : `${right} of ${cases.predicted} right at first.`;
  let ticking = `${keyPoints.covered} of ${keyPoints.total} key points covered.`;
  if (toTick > 0) ticking = `${count(toTick, "key point")} to tick.`;
  if (keyPoints.stale > 0) ticking = `Your answer has changed: ${ticking}`;
  return `${predicting} ${standing.text ? ticking : "No answer is written yet."}`;
}

export function showOverview(step: Step, standings: Standing[]): string {
  const rows = standings.map(
    (each) => `${item(`  ${each.number}  `, each.question)}\n${wrap(showState(each), 7)}`,
  );
  return paragraphs(
    bold(`Your answers in step ${step.number}`),
    wrap(HOW_IT_GOES),
    rows.join("\n"),
  );
}

export function showCase({ setting, code, ask, choices }: Case): string {
  const menu = choices.map(({ text }, at) => item(`  ${at + 1}  `, text));
  return paragraphs(wrap(setting), code && indent(code.trimEnd(), 4), bold(ask), menu.join("\n"));
}

export function showOutcome({ choices }: Case, chosen: Choice): string {
  const right = choices.find((choice) => choice.right) as Choice;
  const numberOf = (choice: Choice): number => choices.indexOf(choice) + 1;
  if (chosen === right) {
    return `${paint("green", `✓ Yes, it is ${numberOf(right)}.`)}\n${wrap(right.why, 2)}`;
  }
  return paragraphs(
    `${paint("yellow", `✗ It is not ${numberOf(chosen)}.`)}\n${wrap(chosen.why, 2)}`,
    `${paint("green", item(`✓ It is ${numberOf(right)}: `, right.text))}\n${wrap(right.why, 2)}`,
  );
}

export const showOwnAnswer = ({ text }: Standing): string =>
  `${bold("Your answer")}\n${showProse(text)}`;

export function showNothingWritten(step: Step, standing: Standing): string {
  const [missing = "You have not written an answer yet."] = missingQuestions([standing]);
  return paragraphs(
    wrap(missing),
    wrap(`Write a few sentences under this question, and save the file:\n  ${fileOf(step)}`),
    wrap("The key points wait until then. You learn more when you try first."),
  );
}

export function showKeyPoint({ keyPoints }: Standing, point: KeyPoint): string {
  const { text, wasCovered } = point;
  const before = wasCovered === undefined ? "" : ` Last time: ${wasCovered ? "yes" : "no"}.`;
  const place = `${keyPoints.indexOf(point) + 1} of ${keyPoints.length}`;
  return `${bold(`Key point ${place}. Does your answer say this?`)}${before}\n${wrap(text, 2)}`;
}

const list = (points: KeyPoint[]): string =>
  points.map(({ text }) => item("  - ", text)).join("\n");

export const showKeyPoints = ({ keyPoints }: Standing): string =>
  `${bold("Key points")}\n${list(keyPoints)}`;

const notCovered = ({ keyPoints }: Standing): KeyPoint[] =>
  keyPoints.filter(({ state }) => state === "not-covered");

export const showLab = ({ lab }: Standing): string | undefined =>
  lab && `To see it happen: npm run lab ${lab}`;

/** How a question ends. */
export function showWhatToAdd(standing: Standing): string {
  const [toAdd, toTick] = [notCovered(standing), standing.keyPoints.filter(needsTick)];
  return paragraphs(
    toAdd.length > 0 && `${bold("Add this, in your own words:")}\n${list(toAdd)}`,
    toTick.length > 0 && `You have ${count(toTick.length, "key point")} left to tick.`,
    toAdd.length + toTick.length === 0 && "You found every key point in your answer.",
    showLab(standing),
  );
}

/** What stays on the screen while the learner goes back to their editor. */
export function showEnding(step: Step, standings: Standing[], again: string): string {
  const todo = standings.flatMap((each) => {
    const [toAdd, lab] = [notCovered(each), showLab(each)];
    if (each.text && toAdd.length === 0) return [];
    const what = each.text
      ? `${bold(`Add to answer ${each.number}, in your own words:`)}\n${list(toAdd)}`
      : `${bold(`Write answer ${each.number}:`)}\n${wrap(each.question, 2)}`;
    return lab ? `${what}\n  ${lab}` : what;
  });
  const left = standings.filter(isDue).map(({ number }) => number);
  const which = `${left.length > 1 ? "questions" : "question"} ${listOf(left)}`;
  const last = [
    todo.length > 0 && `Your answers are in ${fileOf(step)}`,
    left.length > 0 && standings.some(isBegun) && `Still to go through: ${which}.`,
    todo.length + left.length > 0
      ? `When you are ready, ${again}`
      : `You found every key point in your answers. The worked answers say more:\nnpm run compare ${step.number}`,
  ];
  return paragraphs(...todo, wrap(last.filter(Boolean).join("\n")));
}

/** For a pipe or a file. It gives nothing away. */
export function showCasesAlone(step: Step, standings: Standing[]): string {
  return paragraphs(
    bold(`Cases to predict in step ${step.number}`),
    ...standings.flatMap((each) => [
      showQuestion(each),
      ...each.cases.map(showCase),
      showLab(each),
    ]),
    `To choose, and to learn what happens, run this in a terminal:\nnpm run answers ${step.number}`,
  );
}
