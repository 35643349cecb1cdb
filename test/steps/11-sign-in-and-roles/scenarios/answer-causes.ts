// Step 11's trials answer many small cases at once, each on a line such as "a guest, cats: yes".
import type { MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen } from "../../../../shared/checker/scenarios/trials/trial.ts";

/** What follows an answer's own line is only there to be shown. */
export const answerIn = (line: string): string => /: (.*)/.exec(line)?.[1] ?? "";

/**
 * Only the cases that went wrong are shown. `causes` has a mistake for each wrong answer that is
 * the sign of one, by how that answer begins.
 */
export function expectAnswers(
  lines: string[],
  answers: string | string[],
  causes: Record<string, MistakeId>,
): void {
  const each = typeof answers === "string" ? answers.split(" ") : answers;
  const wanted = lines.map((line, i) => line.replace(/: .*$/s, `: ${each[i] ?? each[0]}`));
  const differs = (_line: string, i: number): boolean => answerIn(lines[i]) !== answerIn(wanted[i]);
  const wrong = lines.filter(differs).map(answerIn);
  const signed = Object.entries(causes).find(([begin]) => wrong[0]?.startsWith(begin));
  const plainer = shownCause({
    "not-a-reason": wrong.some((answer) => answer.startsWith("gives ")),
    "rule-not-awaited": wrong.some((answer) => answer.includes("[object Promise]")),
  });
  expectSeen(lines.filter(differs), wanted.filter(differs), plainer ?? signed?.[1] ?? null);
}
