// Where a learner stands with a step's questions: what was kept, held against today's answers,
// cases and key points.
import type { Step } from "../../checker/steps.ts";
import { SELF_CHECK_FILE } from "../../checker/subject/folder.ts";
import { type Answer, readAnswers } from "../work/answers.ts";
import { type Case, type Choice, casesOf, type Questions } from "./cases.ts";
import { hashOfAnswer, type Kept, readKept } from "./file.ts";

export interface PredictedCase extends Case {
  first?: Choice;
  last?: Choice;
  /** It was never predicted, or it was wrong and there is a new answer that has no tick yet. */
  isDue: boolean;
}

export interface KeyPoint {
  text: string;
  /** `stale` is a tick for an earlier text of the answer. */
  state: "covered" | "not-covered" | "stale" | "not-ticked";
  wasCovered?: boolean;
}

export interface Standing extends Answer {
  cases: PredictedCase[];
  keyPoints: KeyPoint[];
  lab?: string;
}

/** The list that ends a worked answer. */
export function keyPointsIn(worked: string): string[] {
  const [, list = ""] = worked.split("**Key points**");
  const points = list.split(/^- /m).slice(1);
  return points.map((point) => point.trim().replace(/\s+/g, " "));
}

export function standingsOf(
  step: Step,
  questions: Questions,
  answers: Answer[],
  kept: Kept,
): Standing[] {
  const worked = readAnswers(step, step.solution);
  return answers.map((answer, at) => {
    const { cases = [], lab } = questions[answer.number] ?? {};
    const hash = hashOfAnswer(answer.text);
    const ticked = (text: string): KeyPoint => {
      const tick = kept.keyPoints[answer.number]?.[text];
      if (!tick) return { text, state: "not-ticked" };
      const state = tick.answer !== hash ? "stale" : tick.covered ? "covered" : "not-covered";
      return { text, state, wasCovered: tick.covered };
    };
    const keyPoints = keyPointsIn(worked[at].text).map(ticked);
    const predicted = (each: Case): PredictedCase => {
      const made = kept.cases[each.id];
      const [first, last] = [made?.first, made?.last].map((id) =>
        each.choices.find((choice) => choice.id === id),
      );
      const isNewAnswer = made?.answer !== hash && keyPoints.every(needsTick);
      return { ...each, first, last, isDue: !last || (!last.right && isNewAnswer) };
    };
    return { ...answer, cases: cases.map(predicted), keyPoints, lab };
  });
}

export interface SelfCheck {
  standings: Standing[];
  /** Why what was kept is not shown. */
  problem?: string;
}

/** `answers` are those of the same folder. */
export function selfCheckOf(step: Step, answers: Answer[], folder = step.folder): SelfCheck {
  const { kept, problem } = readKept(folder);
  return {
    standings: standingsOf(step, casesOf(step), answers, kept),
    problem: problem && `${SELF_CHECK_FILE} ${problem}, so its choices and ticks are not shown.`,
  };
}

export const needsTick = ({ state }: KeyPoint): boolean =>
  state === "stale" || state === "not-ticked";

/** True while there is a case to predict, or a written answer to hold against a key point. */
export const isDue = ({ cases, keyPoints, text }: Standing): boolean =>
  cases.some((each) => each.isDue) || (text !== "" && keyPoints.some(needsTick));

export const isBegun = ({ cases, keyPoints }: Standing): boolean =>
  cases.some(({ first }) => first) || keyPoints.some(({ state }) => state !== "not-ticked");

const wasWrong = ({ first }: PredictedCase): boolean => !!first && !first.right;

const isThin = ({ cases, keyPoints }: Standing): boolean =>
  cases.some(wasWrong) || keyPoints.some(({ state }) => ["not-covered", "stale"].includes(state));

/** As `progress --json` gives it. */
export function tally(standings: Standing[]) {
  const cases = standings.flatMap((each) => each.cases);
  const points = standings.flatMap((each) => each.keyPoints);
  const amount = (wanted: KeyPoint["state"]) => points.filter((p) => p.state === wanted).length;
  return {
    cases: {
      total: cases.length,
      predicted: cases.filter(({ first }) => first).length,
      wrongAtFirst: cases.filter(wasWrong).length,
    },
    keyPoints: {
      total: points.length,
      covered: amount("covered"),
      notCovered: amount("not-covered"),
      stale: amount("stale"),
    },
    lookAgainAt: standings.filter(isThin).map(({ number }) => number),
  };
}
