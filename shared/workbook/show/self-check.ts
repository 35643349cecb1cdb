// What learners chose and ticked in `npm run answers`, in a few lines.
import type { Step } from "../../checker/steps.ts";
import { count, paint, wrap } from "../../terminal/text.ts";
import { isBegun, isDue, type SelfCheck, type Standing, tally } from "../self-check/standing.ts";

const HEADS = ["Self-check", "Wrong at first", "Not covered", "To tick again", "Look again at"];
const MOST_CASES = 3;

const line = (cells: string[]): string =>
  cells
    .map((cell, at) => cell.padEnd(HEADS[at].length + 2))
    .join("")
    .trimEnd();

const shareOf = (part: number, whole: number): string => (whole > 0 ? `${part} of ${whole}` : "-");

/** Cases wrong at first, key points not covered, and ticks out of date. The report has them too. */
export function countsOf(standings: Standing[]): string[] {
  const { cases, keyPoints } = tally(standings);
  return [
    shareOf(cases.wrongAtFirst, cases.predicted),
    shareOf(keyPoints.notCovered, keyPoints.covered + keyPoints.notCovered),
    `${keyPoints.stale || "-"}`,
  ];
}

/** A row for each step in which something was chosen or ticked, and the way to the first that is due. */
export function showSelfChecks(all: (SelfCheck & { step: Step })[]): string[] {
  const rows = all
    .filter(({ standings }) => standings.some(isBegun))
    .map(({ step, standings }) => {
      const questions = tally(standings).lookAgainAt.join(", ");
      const last = questions ? `question ${questions}` : "-";
      return line([`  Step ${step.number}`, ...countsOf(standings), last]);
    });
  const due = all.find(({ standings }) => standings.some((each) => each.text && isDue(each)));
  return [
    ...(rows.length > 0 ? [[paint("bold", line(HEADS)), ...rows].join("\n")] : []),
    ...(due ? [`To check what you wrote: npm run answers ${due.step.number}`] : []),
  ];
}

/** The wrong beliefs that most learners of a class began with. */
export function showWrongBeliefs(all: SelfCheck[]): string {
  const beliefs = new Map<string, { question: number; text: string; learners: number }>();
  for (const { number, cases } of all.flatMap(({ standings }) => standings)) {
    for (const { id, ask, first } of cases) {
      if (!first || first.right) continue;
      const key = `${id} ${first.id}`;
      const learners = (beliefs.get(key)?.learners ?? 0) + 1;
      beliefs.set(key, { question: number, text: `${ask} "${first.text}"`, learners });
    }
  }
  const lines = [...beliefs.values()]
    .sort((a, b) => b.learners - a.learners)
    .slice(0, MOST_CASES)
    .map(
      (each) =>
        `  Question ${each.question}: ${count(each.learners, "learner")}\n${wrap(each.text, 4)}`,
    );
  return lines.length > 0 ? ["Commonest wrong predictions:", ...lines].join("\n") : "";
}
