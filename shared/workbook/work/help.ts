// What a learner who is stuck is given, in order: each hint, and then the solution of one task.
import { explanationsOf, mistakeOfApp } from "../../checker/mistakes/explanations.ts";
import type { Step } from "../../checker/steps.ts";
import { type CheckResult, firstFinding, type Verdict } from "../../checker/verdict.ts";
import { type HintsGiven, hintsGivenFor } from "./hints-given.ts";
import { portInUse } from "./port-in-use.ts";
import { type Part, solutionOfTask } from "./task-solution.ts";

/** Files, routes, functions and tools that only a learner of the workbook has. */
export const OF_A_LESSON =
  /lesson|TODO|does the polling page|[sS]tep \d|_wire|\w\.(ts|sh)\b|\/(message|polling|websocket)\b|\b(addMessage|showMessage|newRow|showTime|messageBox|tooLong|sentAt|MAX_BODY_BYTES)\b|\b(calls|at|use) listen\b/;

export const GENERAL =
  "These hints are general. They are about the step, and may not fit your mistake.";
export const ABOUT_A_PART =
  "These lines may use names that your code does not have. Read them, and then write your own.";

export interface Help {
  about: CheckResult;
  hints: string[];
  isGeneral: boolean;
  /** How often help was asked for. One more than there are hints means the solution. */
  given: number;
  /** That of its task. It is cut out only once the last hint is in sight. */
  solution: Part[];
}

/** For a verdict that has a finding, or has not passed. An app of its own shape has no lesson. */
export function helpFor(step: Step, verdict: Verdict, state: HintsGiven, isOwnShape = false): Help {
  const about =
    firstFinding(verdict) ??
    (verdict.checks.find(({ status }) => status === "not-run") as CheckResult);
  const mistake = mistakeOfApp(step.number, about.finding?.mistake ?? null);
  const [fitting, general] = [mistake, explanationsOf(step)].map(
    (each) => each?.hints.filter((hint) => !(isOwnShape && OF_A_LESSON.test(hint))) ?? [],
  );
  const isGeneral = fitting.length === 0;
  const hints = (isGeneral ? general : fitting).map((hint) =>
    hint.replaceAll("localhost:3000", `localhost:${portInUse()}`),
  );
  const given = hintsGivenFor(state, about);
  const solution = about.task && given + 1 >= hints.length ? solutionOfTask(step, about.task) : [];
  return { about, hints, isGeneral, given, solution };
}
