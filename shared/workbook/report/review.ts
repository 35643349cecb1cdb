// What the report says about one step.

import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { LARGEST_CODE_BYTES } from "../../checker/limits.ts";
import { findMistake } from "../../checker/mistakes/explanations.ts";
import { isLessonOrAnswers, listFiles } from "../../checker/subject/folder.ts";
import { sizeOf } from "../../checker/subject/program-files.ts";
import type { CheckResult } from "../../checker/verdict.ts";
import { type Progress, partOf } from "../check/progress.ts";
import { type Standing, selfCheckOf } from "../self-check/standing.ts";
import { readAnswers } from "../work/answers.ts";
import { changesBetween, type FileChange } from "../work/changes.ts";
import { starterOf } from "../work/starters.ts";

export interface Review {
  number: number;
  part: string;
  title: string;
  state: "Passed" | "Not yet" | "Answers only" | "Not started" | "Not checked";
  /** Why it could not be checked. */
  problem?: string;
  /** Each with the likely cause of its mistake. */
  checks: (CheckResult & { why?: string })[];
  changes: FileChange[];
  answers: Standing[];
  /** Why what was chosen and ticked is not shown. */
  selfCheckProblem?: string;
}

export function reviewOf(progress: Progress): Review {
  const { step, verdict } = progress;
  const starter = starterOf(step);
  const { standings, problem } = selfCheckOf(step, readAnswers(step, step.folder));
  return {
    number: step.number,
    part: partOf(step),
    title: /^# (?:Step \d+: )?(.+)/.exec(starter["README.md"])?.[1] ?? step.name,
    changes: changesBetween(forReview(starter), forReview(textsIn(step.folder))),
    answers: standings,
    selfCheckProblem: problem,
    state: stateOf(progress),
    problem: progress.problem,
    checks: (verdict?.checks ?? []).map((check) => ({
      ...check,
      why: findMistake(step, check.finding?.mistake ?? null)?.why,
    })),
  };
}

/** Any other file may hold a password or someone's messages, and the report is sent to someone. */
const SHOWN = /\.([cm]?[jt]sx?|html?|css|ejs)$|^curl(\.\w+)?$/i;

function textsIn(folder: string): Record<string, string> {
  const entries = listFiles(folder).map((name) => {
    const bytes = sizeOf(join(folder, name));
    const isShown = SHOWN.test(name) && bytes <= LARGEST_CODE_BYTES;
    const text = isShown ? readText(join(folder, name)) : undefined;
    const isText = text !== undefined && !text.includes("\0");
    return [name, isText ? text : `(${bytes.toLocaleString("en")} bytes, not shown)`];
  });
  return Object.fromEntries(entries);
}

/** The answers have their own place, and the lesson is not the learner's work. */
function forReview(files: Record<string, string>): Record<string, string> {
  const entries = Object.entries(files).filter(([name]) => !isLessonOrAnswers(name));
  return Object.fromEntries(entries);
}

function stateOf({ state, verdict, problem }: Progress): Review["state"] {
  if (problem) return "Not checked";
  if (verdict) return verdict.passed ? "Passed" : "Not yet";
  return state === "in-progress" ? "Answers only" : "Not started";
}
