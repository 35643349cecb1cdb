import { findMistake } from "../../checker/mistakes/explanations.ts";
import type { Step } from "../../checker/steps.ts";
import {
  type CheckResult,
  firstFinding,
  rowsOf,
  type Status,
  type Verdict,
} from "../../checker/verdict.ts";
import { count, harmless, indent, paint, wrap } from "../../terminal/text.ts";

const LOOKS = {
  passed: { mark: "✓", colour: "green", word: "" },
  failed: { mark: "✗", colour: "red", word: "" },
  advice: { mark: "!", colour: "yellow", word: "Advice: " },
  "not-run": { mark: "-", colour: "dim", word: "Not run: " },
  "not-applicable": { mark: "-", colour: "dim", word: "Does not apply: " },
} as const;

/** A check on one line, with its mistake's id or the reason that it does not apply. */
export function showCheckLine({ name, status, finding, problem, reason }: CheckResult): string {
  const { mark, colour, word } = LOOKS[status];
  const id = finding?.mistake ? ` [${finding.mistake}]` : "";
  const why = status === "not-applicable" ? ` (${reason})` : "";
  return `${paint(colour, mark)}${wrap(word + (problem ?? name) + why + id, 2).slice(1)}`;
}

/** What was tried, what was expected, what happened, and the likely cause. */
export async function showFinding(step: Step, { finding }: CheckResult): Promise<string> {
  if (!finding) return "";
  const { diagram, mistake } = finding;
  const rows = rowsOf(finding).map(([label, text]) => {
    // A command is broken only where a shell allows it, so that it can be pasted.
    const fit = text.startsWith("curl") ? indent : wrap;
    return `  ${paint("bold", label.padEnd(10))}${fit(harmless(text), 12).replace(/^ {12}/, "")}`;
  });
  const why = (await findMistake(step, mistake))?.why;
  const parts = [diagram && indent(harmless(diagram), 2), rows.join("\n"), why && wrap(why, 2)];
  return parts.filter(Boolean).join("\n\n");
}

/** The line that begins `Step N:`. */
export function showSummary(step: Step, { passed, checks }: Verdict): string {
  const amount = (status: Status): number => checks.filter((c) => c.status === status).length;
  const parts = [
    `${count(amount("passed"), "check")} passed`,
    amount("failed") && `${amount("failed")} failed`,
    amount("not-run") && `${amount("not-run")} not run`,
    amount("advice") && count(amount("advice"), "piece of advice", "pieces of advice"),
  ];
  const word = passed ? paint("green", "passed") : paint("red", "not yet");
  return `Step ${step.number}: ${word}. ${parts.filter(Boolean).join(", ")}.`;
}

/**
 * The other checks a line each, then the first finding in full, where the eye ends up.
 * `brief` shows one failure alone, or else only the advice. The summary still counts the rest.
 */
export async function showChecks(step: Step, verdict: Verdict, brief = false): Promise<string> {
  const first = firstFinding(verdict);
  const listed = (check: CheckResult): boolean =>
    !brief || (verdict.passed && check.status === "advice");
  const others = verdict.checks.filter((check) => check !== first && listed(check));
  const full = first && `${showCheckLine(first)}\n\n${await showFinding(step, first)}`;
  return [others.map(showCheckLine).join("\n"), full].filter(Boolean).join("\n\n");
}

/** A check as `--json` gives it. */
export function checkAsJson({ name, status, finding, reason }: CheckResult) {
  const lines = rowsOf(finding).map(([label, text]) => `${label}: ${text}`);
  return { name, status, mistake: finding?.mistake ?? null, detail: reason ?? lines.join("\n") };
}
