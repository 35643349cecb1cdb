import type { Step } from "../../checker/steps.ts";
import { taskInHand, type Verdict } from "../../checker/verdict.ts";
import { wrap } from "../../terminal/text.ts";
import {
  showPlanLeft,
  showQuestionsLeft,
  showWayToSelfCheck,
  showWhatIsNext,
} from "../show/progress.ts";
import { missingQuestions, readAnswers } from "../work/answers.ts";
import { explain } from "./explain.ts";
import { hasKeys } from "./keys.ts";

/** What a running step says of its questions and of the way on. A reminder is given once. */
export class Reminders {
  #given = new Set<string>();
  #left = "";

  constructor(
    private readonly step: Step,
    private readonly folder: string,
  ) {}

  afterVerdict(verdict: Verdict): string[] {
    const { left, notes, plan } = this.#questions();
    this.#left = left;
    const isBeginning = taskInHand(verdict)?.task === 1;
    const due = verdict.passed ? [left] : [...notes, ...(isBeginning ? plan : [])];
    const fresh = due.filter((text) => !this.#given.has(text) && this.#given.add(text));
    const how = ({ number }: Step): string =>
      hasKeys() ? "Press n when you are ready." : `Start it: npm run step ${number}`;
    return verdict.passed ? [...fresh, "", showWhatIsNext(this.step, how)] : fresh;
  }

  /** An editor may save at every word, so this speaks only when it has something new to say. */
  afterAnswers(): string | undefined {
    const before = this.#left;
    this.#left = this.#questions().left;
    return this.#left === before ? undefined : this.#left;
  }

  #questions(): { left: string; notes: string[]; plan: string[] } {
    try {
      const answers = readAnswers(this.step, this.folder);
      const way = showWayToSelfCheck(this.step, hasKeys() ? "press a." : undefined);
      return {
        left: `${showQuestionsLeft(answers)}\n${way}`,
        notes: missingQuestions(answers).map((note) => wrap(note)),
        plan: showPlanLeft(this.step, answers),
      };
    } catch (error) {
      return { left: explain(error), notes: [explain(error)], plan: [] };
    }
  }
}
