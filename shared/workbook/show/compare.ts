import wrapAnsi from "wrap-ansi";
import type { Step } from "../../checker/steps.ts";
import { codeOf, readFiles } from "../../checker/subject/folder.ts";
import { programFiles } from "../../checker/subject/program-files.ts";
import { showProse } from "../../terminal/prose.ts";
import { harmless, indent, isScreen, paint, WIDTH, wrap } from "../../terminal/text.ts";
import { type Answer, missingQuestions, readAnswers } from "../work/answers.ts";
import { changesBetween, type FileChange, type Line } from "../work/changes.ts";
import { starterOf } from "../work/starters.ts";
import { linesBesideTasks } from "../work/tasks.ts";

export const GIVES_AWAY = "has not passed yet, and this gives the answer away.";
export const aboutDesign = (passed: boolean): string =>
  passed
    ? "Your step passes, so your own design is fine. You need not change it to match."
    : "Different is not wrong: there are many good ways.";

/** From the learner's code, without the `TODO` comments that it was given, to the solution's. */
export function changesToSolution(step: Step): FileChange[] {
  const starters = [starterOf(step)];
  const files = Object.entries(programFiles(step.folder));
  const kept = new Map(files.map(([name, code]) => [name, linesBesideTasks(code, starters)]));
  const own = [...kept].map(([name, lines]) => [name, lines.map(({ line }) => line).join("")]);
  const changes = changesBetween(Object.fromEntries(own), codeOf(readFiles(step.solution)));
  for (const { name, hunks } of changes) {
    for (const line of hunks.flat())
      line.numberBefore &&= kept.get(name)?.[line.numberBefore - 1]?.number;
  }
  return changes;
}

/** The learner's code as a diff against the solution's, then their answers and the worked ones. */
export function showComparison(step: Step, passed: boolean): string {
  const changes = changesToSolution(step);
  const worked = readAnswers(step, step.solution);
  const warning = `Step ${step.number} ${GIVES_AWAY} For less help: npm run hint ${step.number}`;
  const legend =
    `Lines with ${paint("red", "-")} are only in your code. ` +
    `Lines with ${paint("green", "+")} are only in the solution.\n` +
    `The numbers are your lines, and TODO comments are left out.\n${aboutDesign(passed)}`;
  return [
    ...(passed ? [] : [paint("yellow", wrap(`Warning: ${warning}`))]),
    changes.length > 0 ? legend : "Your code is the same as the solution's.",
    ...changes.map(showFile),
    ...readAnswers(step, step.folder).map((answer, at) => showAnswers(answer, worked[at])),
    ...(isScreen() && changes.length > 0 ? ["Scroll up to see the code."] : []),
  ].join("\n\n");
}

function rule(title: string): string {
  return paint("bold", wrap(`── ${harmless(title)} `.padEnd(WIDTH, "─")));
}

function showFile({ name, kind, hunks }: FileChange): string {
  if (kind === "removed") return `${rule(name)}\nOnly you have this file.`;
  const title = kind === "added" ? `${name} (only in the solution)` : name;
  return `${rule(title)}\n${hunks.map((lines) => lines.map(showLine).join("\n")).join("\n   …\n")}`;
}

function showLine({ kind, numberBefore, text }: Line): string {
  const mark = { same: " ", removed: "-", added: "+" }[kind];
  const [, spaces, code] = /^( {0,20})(.*)/s.exec(harmless(text).replaceAll("\t", "  ")) ?? [];
  const start = `${`${numberBefore ?? ""}`.padStart(3)} ${mark} ${spaces}`;
  const room = Math.max(WIDTH + 1, (process.stdout.columns ?? 0) - 1) - start.length;
  const [first, ...rest] = wrapAnsi(code, room, { hard: true }).split("\n");
  // What does not fit goes on below, with no mark, so that each mark stands for one real line.
  const more = rest.length > 0 ? wrapAnsi(code.slice(first.length), room - 4, { hard: true }) : "";
  const shown = `${start}${first}\n${indent(more, start.length + 4)}`.trimEnd();
  return kind === "same" ? shown : paint(kind === "added" ? "green" : "red", shown);
}

function showAnswers(yours: Answer, worked: Answer): string {
  const [missing] = missingQuestions([yours]);
  return [
    `${rule(`Question ${yours.number}`)}\n${wrap(yours.question)}`,
    `${paint("bold", "Your answer")}\n${missing ? wrap(missing, 2) : showProse(yours.text || "(none yet)")}`,
    `${paint("bold", "The worked answer")}\n${showProse(worked.text)}`,
  ].join("\n\n");
}
