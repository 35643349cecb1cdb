import { basename, relative, sep } from "node:path";
import type { Finding } from "../../checker/finding.ts";
import { findMistake } from "../../checker/mistakes/explanations.ts";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import {
  type CheckResult,
  firstFinding,
  rowsOf,
  type Status,
  taskInHand,
  type Verdict,
} from "../../checker/verdict.ts";
import { count, harmless, indent, paint, paragraphs, wrap } from "../../terminal/text.ts";
import { forOwnShell } from "./pasteable.ts";

const LOOKS = {
  passed: { mark: "✓", colour: "green", word: "" },
  failed: { mark: "✗", colour: "red", word: "" },
  advice: { mark: "!", colour: "yellow", word: "Advice: " },
  "not-run": { mark: "-", colour: "dim", word: "Not run: " },
  "not-applicable": { mark: "-", colour: "dim", word: "Does not apply: " },
} as const;

/** A check on one line, with its mistake's id or the reason that it does not apply. */
export function showCheckLine(check: CheckResult): string {
  const { name, status, task, finding, problem, reason } = check;
  const { mark, colour, word } = LOOKS[status];
  const id = finding?.mistake ? ` [${finding.mistake}]` : "";
  const why = status === "not-applicable" ? ` (${reason})` : "";
  const text = (task ? `Task ${task}: ` : "") + word + (problem ?? name) + why + id;
  return `${paint(colour, mark)}${wrap(harmless(text), 2).slice(1)}`;
}

/** The check that failed last, as it does now. It has no id and no mark, so nobody takes it for the verdict. */
export function showNews({ name, status }: CheckResult): string {
  const word = status === "passed" ? paint("green", "Now passes") : "Not yet";
  return `${wrap(`${word}: ${name}.`)}\nChecking the rest…`;
}

export type Place = NonNullable<Finding["at"]>;

/** A file as it is named from a program's folder, or else from where the command was typed. */
export const fileName = (file: string, folder?: string): string =>
  folder ? relative(folder, file).replaceAll(sep, "/") : showPath(file);

export const placeOf = ({ file, line }: Place, folder?: string): string =>
  `${fileName(file, folder)}, line ${line}`;

export const roleOf = ({ role }: Place): string => (role ? `, the code that ${role}` : "");

/** The line that a finding points to, unless one of its texts shows that line already. */
export function unshownPlace(finding: Finding): Place | undefined {
  const { at } = finding;
  const named = at && `${basename(at.file)}, line ${at.line}:`;
  return rowsOf(finding).some(([, text]) => named && text.includes(named)) ? undefined : at;
}

export function showRow(label: string, text: string): string {
  // A command is broken only where a shell allows it, so that it can be pasted.
  const fit = text.startsWith("curl") ? indent : wrap;
  return `  ${paint("bold", label.padEnd(10))}${fit(harmless(text), 12).replace(/^ {12}/, "")}`;
}

/** The learner's own command is shown as they wrote it. */
export function rowsToShow(finding: Finding): [string, string][] {
  const { tried, isQuoted } = finding;
  return rowsOf(tried && !isQuoted ? { ...finding, tried: forOwnShell(tried) } : finding);
}

/** What was tried, what was expected, what happened, where, and the likely cause. */
export function showEvidence(finding: Finding, why?: string, folder?: string): string {
  const [{ diagram }, at] = [finding, unshownPlace(finding)];
  const rows = rowsToShow(finding).map(([label, text]) => showRow(label, text));
  if (at) rows.push(showRow("Where", `${placeOf(at, folder)}${roleOf(at)}:\n${at.text.trim()}`));
  return paragraphs(
    diagram && indent(harmless(diagram.text), 2),
    rows.join("\n"),
    why && wrap(why, 2),
  );
}

export function showFinding(step: Step, { finding }: CheckResult): string {
  return finding ? showEvidence(finding, findMistake(step, finding.mistake)?.why) : "";
}

/** The line that begins `Step N:`. A review adds the step's topic, for those who know no steps. */
export function showSummary(step: Pick<Step, "number">, verdict: Verdict, topic?: string): string {
  const { passed, checks } = verdict;
  const amount = (status: Status): number => checks.filter((c) => c.status === status).length;
  const parts = [
    `${count(amount("passed"), "check")} passed`,
    amount("failed") && `${amount("failed")} failed`,
    amount("not-run") && `${amount("not-run")} not run`,
    amount("advice") && count(amount("advice"), "piece of advice", "pieces of advice"),
  ];
  const word = passed ? paint("green", "passed") : paint("red", "not yet");
  const line = `Step ${step.number}${topic ? `, ${topic}` : ""}: ${word}. ${parts.filter(Boolean).join(", ")}.`;
  const inHand = taskInHand(verdict);
  if (!inHand) return line;
  const place = passed
    ? `All that is required is done. Task ${inHand.task} is optional.`
    : `You are at task ${inHand.task} of ${inHand.of}.`;
  return wrap(`${line} ${place}`).includes("\n") ? `${line}\n${place}` : `${line} ${place}`;
}

/**
 * The other checks a line each, all advice in full, and then the first finding, where the eye ends
 * up. `brief` shows one failure alone, or else only the advice. The summary still counts the rest.
 */
export function showChecks(step: Step, verdict: Verdict, brief = false): string {
  const first = firstFinding(verdict);
  const others = verdict.checks.filter((check) => check !== first);
  const advice = others.filter(({ status }) => status === "advice" && (!brief || verdict.passed));
  const lines = brief ? [] : others.filter((check) => !advice.includes(check)).map(showCheckLine);
  const full = [...advice, ...(first ? [first] : [])].map(
    (check) => `${showCheckLine(check)}\n\n${showFinding(step, check)}`,
  );
  return paragraphs(lines.join("\n"), ...full);
}

/** A check as `--json` gives it. Its file is named from `folder`. */
export function checkAsJson(check: CheckResult, folder: string) {
  const { name, status, task, page, finding, reason } = check;
  const lines = rowsOf(finding).map(([label, text]) => `${label}: ${text}`);
  const [mistake, detail] = [finding?.mistake ?? null, reason ?? lines.join("\n")];
  const at = finding?.at && { file: fileName(finding.at.file, folder), line: finding.at.line };
  return { name, status, mistake, detail, task, page, at };
}
