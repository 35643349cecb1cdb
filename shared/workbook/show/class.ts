// The results of one step for several programs, as a reviewer reads them.

import type { Step } from "../../checker/steps.ts";
import { type CheckResult, firstFinding } from "../../checker/verdict.ts";
import { count, harmless, oneLine, paint, paragraphs, WIDTH, wrap } from "../../terminal/text.ts";
import type { Judged } from "../check/given-program.ts";
import { whyOf } from "../review/words.ts";
import { selfCheckOf } from "../self-check/standing.ts";
import { type Answer, countAnswers } from "../work/answers.ts";
import { showWrongBeliefs } from "./self-check.ts";

export interface Result extends Judged {
  /** As it was typed. */
  path: string;
  answers: Answer[];
  /** Why the program could not be checked. Its verdict then has no checks. */
  error?: string;
}

export const MOST_MISTAKES = 5;
const WIDEST_PATH = 24;

/** Makes a table's lines: a path, cells of these widths, and a last cell in the room that is left. */
export function rowMaker(paths: string[], widths: number[]) {
  const width = Math.min(WIDEST_PATH, Math.max(7, ...paths.map((path) => oneLine(path).length)));
  const room = widths.reduce((left, each) => left - each - 2, WIDTH - width - 2);
  return (typed: string, cells: string[]): string => {
    const [path, last] = [oneLine(typed), cells[widths.length]];
    // The end of a long path is not enough to tell two learners apart, so it gets its own line.
    const name = path.length > width ? `${wrap(path)}\n${" ".repeat(width)}` : path.padEnd(width);
    const cut = last.length > room && last.includes(" ") ? `${last.slice(0, room - 1)}…` : last;
    return [name, ...widths.map((each, i) => cells[i].padEnd(each)), cut].join("  ").trimEnd();
  };
}

/** Makes the rows one at a time, so that each can be shown as soon as it is known. */
export function classTable(paths: string[]): { heading: string; row(result: Result): string } {
  const line = rowMaker(paths, [7, 6, 7]);
  return {
    heading: paint("bold", line("Program", ["Verdict", "Checks", "Answers", "First finding"])),
    row({ path, verdict, answers, error }) {
      const { answered, total } = countAnswers(answers);
      if (error) return line(path, ["error", "-", "-", "could not be checked"]);
      const asked = verdict.checks.filter(({ status }) => status !== "not-applicable");
      const passed = asked.filter(({ status }) => status === "passed");
      const first = firstFinding(verdict);
      return line(path, [
        verdict.passed ? "passed" : "not yet",
        `${passed.length}/${asked.length}`,
        `${answered}/${total}`,
        first?.finding?.mistake ?? first?.name ?? "",
      ]);
    },
  };
}

interface Common<Check> {
  id: string;
  advice: boolean;
  programs: number;
  /** The first check that named it. */
  first: Check;
}

/** The named mistakes, by how many programs make each. Among equals, failures come first. */
export function commonestMistakes<Check extends CheckResult>(programs: Check[][]): Common<Check>[] {
  const tally = new Map<string, Common<Check>>();
  for (const checks of programs) {
    const counted = new Set<string>();
    for (const check of checks) {
      const id = check.finding?.mistake;
      if (!id) continue;
      const entry = tally.get(id) ?? { id, advice: true, programs: 0, first: check };
      entry.advice &&= check.status === "advice";
      if (!counted.has(id)) entry.programs++;
      counted.add(id);
      tally.set(id, entry);
    }
  }
  return [...tally.values()].sort(
    (a, b) => b.programs - a.programs || Number(a.advice) - Number(b.advice),
  );
}

export function showCommonest<Check>(
  all: Common<Check>[],
  noun: string,
  stepOf: (check: Check) => number,
): string {
  const lines = all.slice(0, MOST_MISTAKES).map(({ id, advice, programs, first }) => {
    const why = whyOf(stepOf(first), id) ?? "";
    return `  ${id}${advice ? " (advice)" : ""}: ${count(programs, noun)}\n${wrap(why, 4)}`;
  });
  const more = all.length > MOST_MISTAKES ? `, ${MOST_MISTAKES} of ${all.length}` : "";
  return lines.length > 0 ? [`Commonest mistakes${more}:`, ...lines].join("\n") : "";
}

export function showErrors(heading: string, results: { path: string; error?: string }[]): string {
  const errors = results.flatMap(({ path, error }) =>
    error ? `${wrap(`${oneLine(path)}:`, 2)}\n${wrap(harmless(error), 4)}` : [],
  );
  return errors.length > 0 ? [heading, ...errors].join("\n") : "";
}

/** What stands under the table. */
export function showClassSummary(step: Step, results: Result[]): string {
  const all = commonestMistakes(results.map(({ verdict }) => verdict.checks));
  const passed = results.filter(({ verdict }) => verdict.passed).length;
  const errors = results.filter(({ error }) => error).length;
  const unchecked = errors > 0 ? `, ${errors} could not be checked` : "";
  const selfChecks = results
    .filter(({ error }) => !error)
    .map(({ answers, folder }) => selfCheckOf(step, answers, folder));
  return paragraphs(
    showCommonest(all, "program", () => step.number),
    showWrongBeliefs(selfChecks),
    showErrors("Could not be checked:", results),
    `Step ${step.number}: ${passed} of ${results.length} programs passed${unchecked}.\n` +
      `To see one in full: npm test ${step.number} PATH`,
  );
}
