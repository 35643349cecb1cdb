// The results of one step for several programs, as a reviewer reads them.

import { findMistake } from "../../checker/mistakes/explanations.ts";
import type { Step } from "../../checker/steps.ts";
import { firstFinding, type Verdict } from "../../checker/verdict.ts";
import { count, harmless, paint, WIDTH, wrap } from "../../terminal/text.ts";
import { type Answer, countAnswers } from "../work/answers.ts";

export interface Result {
  /** As it was typed. */
  path: string;
  verdict: Verdict;
  answers: Answer[];
  /** Why the program could not be checked. Its verdict then has no checks. */
  error?: string;
}

const MOST_MISTAKES = 5;
const WIDEST_PATH = 24;
const oneLine = (text: string): string => harmless(text).replace(/\s/g, " ");

/** Makes the rows one at a time, so that each can be shown as soon as it is known. */
export function classTable(paths: string[]): { heading: string; row(result: Result): string } {
  const width = Math.min(WIDEST_PATH, Math.max(7, ...paths.map((path) => oneLine(path).length)));
  const line = (path: string, verdict: string, checks: string, answers: string, first: string) => {
    // The end of a long path is not enough to tell two learners apart, so it gets its own line.
    const name = path.length > width ? `${wrap(path)}\n${" ".repeat(width)}` : path.padEnd(width);
    const room = WIDTH - width - 28;
    const cut = first.length > room && first.includes(" ") ? `${first.slice(0, room - 1)}…` : first;
    return `${name}  ${verdict.padEnd(7)}  ${checks.padEnd(6)}  ${answers.padEnd(7)}  ${cut}`.trimEnd();
  };
  return {
    heading: paint("bold", line("Program", "Verdict", "Checks", "Answers", "First finding")),
    row({ path, verdict, answers, error }) {
      const { answered, total } = countAnswers(answers);
      if (error) return line(oneLine(path), "error", "-", "-", "could not be checked");
      const asked = verdict.checks.filter(({ status }) => status !== "not-applicable");
      const passed = asked.filter(({ status }) => status === "passed");
      const first = firstFinding(verdict);
      return line(
        oneLine(path),
        verdict.passed ? "passed" : "not yet",
        `${passed.length}/${asked.length}`,
        `${answered}/${total}`,
        first?.finding?.mistake ?? first?.name ?? "",
      );
    },
  };
}

/** The named mistakes, by how many programs make each. Among equals, failures come first. */
function commonestMistakes(results: Result[]) {
  const tally = new Map<string, { id: string; advice: boolean; programs: Set<Result> }>();
  for (const result of results) {
    for (const { finding, status } of result.verdict.checks) {
      const id = finding?.mistake;
      if (!id) continue;
      const entry = tally.get(id) ?? { id, advice: true, programs: new Set() };
      entry.advice &&= status === "advice";
      entry.programs.add(result);
      tally.set(id, entry);
    }
  }
  return [...tally.values()]
    .map(({ id, advice, programs }) => ({ id, advice, programs: programs.size }))
    .sort((a, b) => b.programs - a.programs || Number(a.advice) - Number(b.advice));
}

/** What stands under the table. */
export async function showClassSummary(step: Step, results: Result[]): Promise<string> {
  const all = commonestMistakes(results);
  const mistakes = all.slice(0, MOST_MISTAKES).map(async ({ id, advice, programs }) => {
    const why = (await findMistake(step, id))?.why ?? "";
    return `  ${id}${advice ? " (advice)" : ""}: ${count(programs, "program")}\n${wrap(why, 4)}`;
  });
  const errors = results.flatMap(({ path, error }) =>
    error ? `${wrap(`${oneLine(path)}:`, 2)}\n${wrap(harmless(error), 4)}` : [],
  );
  const more = all.length > MOST_MISTAKES ? `, ${MOST_MISTAKES} of ${all.length}` : "";
  const passed = results.filter(({ verdict }) => verdict.passed).length;
  const unchecked = errors.length > 0 ? `, ${errors.length} could not be checked` : "";
  const parts = [
    all.length > 0 && [`Commonest mistakes${more}:`, ...(await Promise.all(mistakes))].join("\n"),
    errors.length > 0 && ["Could not be checked:", ...errors].join("\n"),
    `Step ${step.number}: ${passed} of ${results.length} programs passed${unchecked}.\n` +
      `To see one in full: npm test ${step.number} PATH`,
  ];
  return parts.filter(Boolean).join("\n\n");
}
