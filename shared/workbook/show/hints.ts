import { join } from "node:path";
import { explanationsOf, mistakeOfApp } from "../../checker/mistakes/explanations.ts";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { type CheckResult, firstFinding, type Verdict } from "../../checker/verdict.ts";
import { oneLine, paint, wrap } from "../../terminal/text.ts";
import type { Judged } from "../check/given-program.ts";
import { missingQuestions, readAnswers } from "../work/answers.ts";
import { countHint, type HintsGiven, hintsGivenIn } from "../work/hints-given.ts";
import { portInUse } from "../work/port-in-use.ts";
import { showWayToSelfCheck, showWhatIsNext } from "./progress.ts";
import { placeOf, showCheckLine } from "./verdict.ts";

/** Files, routes, functions and tools that only a learner of the workbook has. */
export const OF_A_LESSON =
  /lesson|TODO|does the polling page|[sS]tep \d|_wire|\w\.(ts|sh)\b|\/(message|polling|websocket)\b|\b(addMessage|showMessage|newRow|showTime|messageBox|tooLong|sentAt|MAX_BODY_BYTES)\b|\b(calls|at|use) listen\b/;

const GENERAL = "These hints are general. They are about the step, and may not fit your mistake.";

/** One more hint: on the first failure, or else the first advice, or else the first question. */
export function nextHint(step: Step, verdict: Verdict, state = hintsGivenIn(step)): string {
  if (!firstFinding(verdict) && verdict.passed) return hintOnQuestions(step);
  return hintOn(step, verdict, state, `To see the solution: npm run compare ${step.number}`);
}

/** The same for a program that a path names. Its own shape has none of a lesson's files. */
export function nextHintOnGiven(step: Step, { verdict, app }: Judged, state: HintsGiven): string {
  if (!firstFinding(verdict) && verdict.passed) {
    return `Nothing fails in step ${step.number}, and no advice is left.`;
  }
  return hintOn(step, verdict, state, "", app?.folder);
}

/** `last` is said when no hint is left. `folder` is that of an app of its own shape. */
function hintOn(
  step: Step,
  verdict: Verdict,
  state: HintsGiven,
  last: string,
  folder?: string,
): string {
  const about =
    firstFinding(verdict) ??
    (verdict.checks.find(({ status }) => status === "not-run") as CheckResult);
  const mistake = mistakeOfApp(step.number, about.finding?.mistake ?? null);
  const [fitting, general] = [mistake, explanationsOf(step)].map(
    (each) => each?.hints.filter((hint) => !(folder && OF_A_LESSON.test(hint))) ?? [],
  );
  const hints = fitting.length > 0 ? fitting : general;

  const before = countHint(state, about);
  const level = Math.min(before + 1, hints.length);

  const lines = hints.map(
    (hint, at) =>
      `  ${paint("bold", `Hint ${at + 1} of ${hints.length}`)}  ${wrap(hint.replaceAll("localhost:3000", `localhost:${portInUse()}`), 15).trimStart()}`,
  );
  const shown = before < hints.length ? [lines[before]] : lines;
  if (hints === general) shown.unshift(wrap(GENERAL));
  const more =
    level < hints.length
      ? "Try that first. Then ask again for the next hint."
      : `There are no more hints for this. ${last}`.trimEnd();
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
