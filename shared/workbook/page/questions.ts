// A step's questions on the page. Choices and ticks go to the file that `npm run answers` keeps.
import { join } from "node:path";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { SELF_CHECK_FILE } from "../../checker/subject/folder.ts";
import { asTyped, html, inlineMarkdown, type Markup, unwrapped } from "../report/markup.ts";
import { casesOf } from "../self-check/cases.ts";
import { Keeper } from "../self-check/file.ts";
import { HOW_IT_GOES, showLab } from "../self-check/screens.ts";
import { type PredictedCase, type Standing, standingsOf } from "../self-check/standing.ts";
import { missingQuestions, readAnswers } from "../work/answers.ts";
import { button, editorLink } from "./controls.ts";
import type { Order } from "./protocol.ts";

function caseMarkup({ id, setting, code, ask, choices, last, isDue }: PredictedCase): Markup {
  const offered = choices.map((choice) =>
    button(
      `case-${id}-${choice.id}`,
      { command: "predict", id, choice: choice.id },
      asTyped(choice.text),
    ),
  );
  const told = choices
    .filter((choice) => choice.right || choice === last)
    .sort((a, b) => Number(a.right) - Number(b.right))
    .map((choice) => {
      const words =
        choice === last ? (choice.right ? "✓ Yes:" : "✗ It is not this:") : "✓ It is this:";
      return html`<p><b class="${choice.right ? "done" : "failing"}">${words}</b> ${asTyped(choice.text)}</p><p>${asTyped(choice.why)}</p>`;
    });
  return html`<div class="case" id="case-${id}" tabindex="-1"><p>${asTyped(setting)}</p>${code && unwrapped(code)}
<p><b>${asTyped(ask)}</b></p>${isDue ? html`<div class="choices">${offered}</div>` : told}</div>`;
}

function answerMarkup(standing: Standing): Markup {
  const { number, text, keyPoints } = standing;
  const [missing = "You have not written an answer yet."] = missingQuestions([standing]);
  if (!text) return html`<p>${missing} The key points wait until you have.</p>`;
  const points = keyPoints.map(({ text: point, state }, index) => {
    const tick = (covered: boolean, label: string): Markup => {
      const order = { command: "tick", question: number, point: index, covered } as const;
      const isOn = state === (covered ? "covered" : "not-covered");
      return button(`tick-${number}-${index}-${label}`, order, label, isOn);
    };
    const id = `point-${number}-${index}`;
    return html`<div role="group" aria-labelledby="${id}"><span id="${id}">${inlineMarkdown(point)}
${state === "stale" && html`<i>Your answer has changed, so tick again.</i>`}
${state === "not-covered" && html`<i>Add this, in your own words.</i>`}</span>${tick(true, "Yes")}${tick(false, "No")}</div>`;
  });
  return html`<h3>Your answer</h3><p class="own">${text}</p>
<h3>Does your answer say this?</h3><div class="points">${points}</div>`;
}

export class Questions {
  readonly #keeper: Keeper;
  #note?: string;

  constructor(readonly step: Step) {
    this.#keeper = new Keeper(step.folder);
  }

  #standings(): Standing[] {
    const { step } = this;
    return standingsOf(
      step,
      casesOf(step),
      readAnswers(step, step.folder),
      this.#keeper.read().kept,
    );
  }

  /** An order that names nothing of this step changes nothing. */
  obey(order: Order): void {
    for (const { number, text, cases, keyPoints } of this.#standings()) {
      if (order.command === "predict") {
        const asked = cases.find(({ id }) => id === order.id);
        if (asked?.choices.some(({ id }) => id === order.choice))
          this.#note = this.#keeper.predict(asked.id, order.choice, text) ?? this.#note;
      } else if (order.command === "tick" && order.question === number && text) {
        const point = keyPoints.find((_, index) => index === order.point)?.text;
        if (point)
          this.#note = this.#keeper.tick(number, point, order.covered === true, text) ?? this.#note;
      }
    }
  }

  markup(): Markup {
    const file = join(this.step.folder, "ANSWERS.md");
    const { problem } = this.#keeper.read();
    const note = problem
      ? `${SELF_CHECK_FILE} ${problem}. If you go on, it is backed up, and a new one is begun.`
      : this.#note;
    const questions = this.#standings().map(
      (each) => html`<h2>${each.number}. ${asTyped(each.question)}</h2>${each.cases.map(caseMarkup)}
${answerMarkup(each)}${each.lab && html`<p>${showLab(each)}</p>`}`,
    );
    return html`<p>${HOW_IT_GOES}</p><p>Write your answers in ${editorLink(file, showPath(file))}.</p>
${note && html`<p class="finding advice">${note}</p>`}${questions}`;
  }
}
