import { allSteps, type Step } from "../../checker/steps.ts";
import { count, harmless, listOf, paint, wrap } from "../../terminal/text.ts";
import {
  endsCourse,
  isOfCourse,
  knownProgressOf,
  type Progress,
  partOf,
  stepAfter,
} from "../check/progress.ts";
import { type Answer, countAnswers, missingQuestions, planLeft } from "../work/answers.ts";

const COLOURS = { passed: "green", "in-progress": "yellow", "not-started": "dim" } as const;

const titleOf = ({ name }: Step): string => name.replace(/^\d+-/, "");

/** A table for each part of the workbook. */
export function showProgress(all: Progress[]): string {
  const width = Math.max(24, ...all.map(({ step }) => titleOf(step).length)) + 8;
  const row = ({ step, state, answers, verdict, problem }: Progress): string => {
    const { answered, total } = countAnswers(answers);
    const advice = verdict?.checks.filter(({ status }) => status === "advice").length;
    return [
      `${`${step.number}`.padStart(4)}  ${titleOf(step)}`.padEnd(width),
      paint(COLOURS[state], `${state.replace("-", " ")}${problem ? " *" : ""}`.padEnd(15)),
      `${advice || (state === "passed" ? "none" : "-")}`.padEnd(13),
      `${answered} of ${total}`,
    ].join("");
  };
  const parts = [...new Set(all.map(({ step }) => partOf(step)))];
  return parts
    .map((part) => {
      const head = paint("bold", `${part.padEnd(width)}State          Advice left  Answers`);
      const rows = all.filter(({ step }) => partOf(step) === part);
      const passed = rows.filter(({ state }) => state === "passed").length;
      return [head, ...rows.map(row), `${passed} of ${count(rows.length, "step")} passed.`].join(
        "\n",
      );
    })
    .join("\n\n");
}

/** What a table cannot hold: steps that could not be checked, and deleted questions. */
export function progressNotes(all: Progress[]): string[] {
  return all.flatMap(({ step, answers, problem }) => {
    if (problem) return wrap(`* Step ${step.number} could not be checked. ${harmless(problem)}`);
    return missingQuestions(answers).map((note) => wrap(`In step ${step.number}: ${note}`));
  });
}

/** The count of answers, then the questions that are left. */
export function showQuestionsLeft(answers: Answer[]): string {
  const { answered, total } = countAnswers(answers);
  const left = answers
    .filter(({ text, missing }) => !text && !missing)
    .map(({ number, question }) => `  ${number}. ${wrap(question, 5).trimStart()}`);
  const where = left.length > 0 ? " Still to write in ANSWERS.md:" : "";
  const missing = missingQuestions(answers).map((note) => wrap(note));
  return [`Questions answered: ${answered} of ${total}.${where}`, ...left, ...missing].join("\n");
}

/** `how` is a command, or a key to press. */
export const showWayToSelfCheck = ({ number }: Step, how = `npm run answers ${number}`): string =>
  `To test your ideas and check your answers: ${how}`;

/** While a step has not passed: a reminder of the plan that its lesson asks for first. */
export function showPlanLeft(step: Step, answers: Answer[]): string[] {
  const left = planLeft(step, answers);
  if (left.length === 0) return [];
  const list = `${left.length > 1 ? "questions" : "question"} ${listOf(left)}`;
  return [wrap(`Before you code, write your plan in ANSWERS.md, under ${list}.`)];
}

const WAY_TO_EXPORT = "To hand it in as a project of your own: npm run export ../my-project";

/** Under the tables. */
export function showWayOn(all: Progress[]): string {
  const next = all.find(({ state }) => state !== "passed")?.step;
  if (next && isOfCourse(next)) return `Next: npm run step ${next.number}`;
  const more = next
    ? `Part two is optional: npm run step ${next.number}`
    : "Every step has passed.";
  return `The course is done.\n${WAY_TO_EXPORT}\n${more}`;
}

/** For a step that has passed. Only the last one of the course has anything to say. */
export function showEndOfCourse(step: Step, known = knownProgressOf): string[] {
  if (!endsCourse(step)) return [];
  const earlier = allSteps().filter(({ number }) => number < step.number);
  return earlier.every((each) => known(each)?.state === "passed")
    ? ["The course is done: this was the last step of part one.", WAY_TO_EXPORT]
    : ["This was the course's last step. To see what is left: npm run progress", WAY_TO_EXPORT];
}

/** What follows a step that has passed. `how` gives the way to get there. */
export function showWhatIsNext(step: Step, how: (next: Step) => string): string {
  const next = stepAfter(step);
  if (!next) return "This is the last step. To see how far you are in all: npm run progress";
  const end = showEndOfCourse(step);
  const opening = end.length > 0 ? "\nPart two is optional. It begins with" : "Next is";
  return wrap(
    [...end, `${opening} step ${next.number}, ${titleOf(next)}. ${how(next)}`].join("\n"),
  );
}
