// Goes through a step's questions with the learner.
import { Cannot } from "../../checker/cannot.ts";
import type { Step } from "../../checker/steps.ts";
import { SELF_CHECK_FILE } from "../../checker/subject/folder.ts";
import { paint, paragraphs, wrap } from "../../terminal/text.ts";
import { type Answer, readAnswers } from "../work/answers.ts";
import { type Case, casesOf, type Questions } from "./cases.ts";
import { type Dialog, Stopped } from "./dialog.ts";
import { hashOfAnswer, Keeper } from "./file.ts";
import * as screens from "./screens.ts";
import { isDue, needsTick, type Standing, standingsOf } from "./standing.ts";

const GO_ON = { space: "go on" };
const TICKED: Record<string, string> = { y: "✓ Covered.", n: "✗ Not covered.", s: "- Skipped." };

/** `again` ends a sentence that says how to come back. */
export async function walkThrough(step: Step, dialog: Dialog, again: string): Promise<void> {
  await new Walk(step, casesOf(step), dialog).run(again);
}

class Walk {
  readonly #keeper: Keeper;
  #answers: Answer[];

  constructor(
    private readonly step: Step,
    private readonly questions: Questions,
    private readonly dialog: Dialog,
  ) {
    this.#keeper = new Keeper(step.folder);
    this.#answers = readAnswers(step, step.folder);
  }

  async run(again: string): Promise<void> {
    try {
      await this.#chooseQuestions();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
    this.dialog.begin(screens.showEnding(this.step, this.#standings(), again));
    if (!this.#keeper.isSaved) this.#warn(`Your choices could not be kept in ${SELF_CHECK_FILE}.`);
  }

  /** As the files are now, since the learner may write while this runs. */
  #standings(): Standing[] {
    try {
      this.#answers = readAnswers(this.step, this.step.folder);
    } catch (error) {
      // An editor may lock the file for a moment.
      if (!(error instanceof Cannot)) throw error;
    }
    return standingsOf(this.step, this.questions, this.#answers, this.#keeper.read().kept);
  }

  #standing(number: number): Standing {
    return this.#standings().find((each) => each.number === number) as Standing;
  }

  #warn(note?: string): void {
    if (note) this.dialog.say(paint("yellow", wrap(note)));
  }

  async #chooseQuestions(): Promise<void> {
    for (;;) {
      const [standings, { problem }] = [this.#standings(), this.#keeper.read()];
      this.dialog.begin(screens.showOverview(this.step, standings));
      const cure = "If you go on, it is backed up, and a new one is begun.";
      this.#warn(problem && `${SELF_CHECK_FILE} ${problem}. ${cure}`);
      const one = `1-${standings.length}`;
      const key = await this.dialog.ask(
        standings.some(isDue)
          ? { space: "all that is left", [one]: "one question" }
          : { space: "see what to add", [one]: "do a question again" },
      );
      if (key === "space") break;
      await this.#goThrough(Number(key));
    }
    for (const { number } of this.#answers) {
      if (isDue(this.#standing(number))) await this.#goThrough(number);
    }
  }

  /** Asks what is left of a question, or all of it if nothing is left. */
  async #goThrough(number: number): Promise<void> {
    const standing = this.#standing(number);
    const isAgain = !isDue(standing);
    for (const each of standing.cases) {
      if (each.isDue || isAgain) await this.#predict(standing, each);
    }
    if (await this.#waitForAnswer(number)) await this.#tickPoints(number, isAgain);
  }

  async #predict(standing: Standing, asked: Case): Promise<void> {
    this.dialog.begin(`${screens.showQuestion(standing)}\n\n${screens.showCase(asked)}`);
    const key = await this.dialog.ask({ [`1-${asked.choices.length}`]: "choose", s: "skip" });
    if (key === "s") return;
    const chosen = asked.choices[Number(key) - 1];
    const note = this.#keeper.predict(asked.id, chosen.id, this.#standing(standing.number).text);
    this.dialog.echo(`\n${screens.showOutcome(asked, chosen)}`);
    this.#warn(note);
    await this.dialog.ask(GO_ON);
  }

  /** False if the learner goes on without one. */
  async #waitForAnswer(number: number): Promise<boolean> {
    const standing = this.#standing(number);
    if (standing.text) return true;
    const nothing = screens.showNothingWritten(this.step, standing);
    this.dialog.begin(
      paragraphs(screens.showQuestion(standing), nothing, screens.showLab(standing)),
    );
    for (;;) {
      const key = await this.dialog.ask({
        space: "I have saved it",
        s: "skip",
        k: "show the key points now",
      });
      if (key === "s") return false;
      if (this.#standing(number).text) return true;
      if (key === "k") break;
      this.dialog.echo("\nThere is no answer yet. Is it saved, and outside the <!-- --> marks?");
    }
    this.dialog.echo(`\n${screens.showKeyPoints(standing)}`);
    await this.dialog.ask(GO_ON);
    return false;
  }

  async #tickPoints(number: number, isAgain: boolean): Promise<void> {
    const asked = new Set<string>();
    let shown: Standing | undefined;
    for (;;) {
      const now = this.#standing(number);
      if (!now.text) {
        if (await this.#waitForAnswer(number)) continue;
        return;
      }
      if (!shown || hashOfAnswer(now.text) !== hashOfAnswer(shown.text)) {
        this.dialog.begin(`${screens.showQuestion(now)}\n\n${screens.showOwnAnswer(now)}`);
        if (shown) this.dialog.say("You have changed your answer. This is the new text.");
        shown = now;
      }
      const point = now.keyPoints.find(
        (each) => !asked.has(each.text) && (isAgain || needsTick(each)),
      );
      if (!point) {
        this.dialog.say(screens.showWhatToAdd(now));
        return void (await this.dialog.ask(GO_ON));
      }
      this.dialog.say(screens.showKeyPoint(now, point));
      const key = await this.dialog.ask({ y: "yes", n: "no", s: "skip" });
      // Someone who adds the point and then presses y means the text that they have just saved.
      const text = this.#standing(number).text || now.text;
      if (hashOfAnswer(text) !== hashOfAnswer(now.text)) asked.clear();
      asked.add(point.text);
      this.dialog.echo(`  ${TICKED[key]}`);
      if (key !== "s") this.#warn(this.#keeper.tick(number, point.text, key === "y", text));
    }
  }
}
