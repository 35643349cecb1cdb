// What comes after a step's tasks: the comparison, and the other steps.
import { lexer } from "marked";
import { allSteps, type Step } from "../../checker/steps.ts";
import { endsCourse, knownProgressOf, partOf, stepAfter } from "../check/progress.ts";
import { asTyped, html, type Markup } from "../report/markup.ts";
import { aboutDesign, changesToSolution, GIVES_AWAY } from "../show/compare.ts";
import { showEndOfCourse } from "../show/progress.ts";
import { countAnswers, readAnswers } from "../work/answers.ts";
import type { FileChange, Line } from "../work/changes.ts";
import { lessonOf } from "../work/lesson.ts";
import { button } from "./controls.ts";
import { rendererFor } from "./markdown.ts";

const STATES = {
  passed: ["done", "✓ Passed"],
  "in-progress": ["optional", "In progress"],
  changed: ["optional", "Not checked yet"],
  "not-started": ["not-reached", "Not started"],
};

function goOn(step: Step, id: string): Markup | undefined {
  const next = stepAfter(step);
  const note = endsCourse(step) ? " (optional)" : "";
  return (
    next && button(id, { command: "go", step: next.number }, `Go on to step ${next.number}${note}`)
  );
}

/** For a step that has passed. */
export function wayOn(step: Step, isSolution: boolean): Markup {
  const { answered, total } = countAnswers(readAnswers(step, step.folder));
  const end = showEndOfCourse(step).map((text) => {
    const [words, command] = text.split(/(?=npm run)/);
    return html`<p>${words}${command && html`<code>${command}</code>`}</p>`;
  });
  const own = html`<button type="button" data-tab="questions">Questions: ${answered} of ${total} answered</button>
<button type="button" data-tab="compare">Compare with the solution</button>`;
  return html`<div class="finding passed" data-in-hand><p class="name">Step ${step.number} has passed.</p>
${!isSolution && end}<p>${!isSolution && own} ${goOn(step, "go-on")}</p></div>`;
}

export function stepsPart(current: Step): Markup {
  const row = (step: Step): Markup => {
    const [look, words] = STATES[knownProgressOf(step)?.state ?? "changed"];
    const { title } = lessonOf(step);
    const name =
      step.number === current.number
        ? html`<b aria-current="step">${title}</b>`
        : button(`go-${step.number}`, { command: "go", step: step.number }, title);
    return html`<li>${name}<span class="mark ${look}">${words}</span></li>`;
  };
  const steps = allSteps();
  return html`${[...new Set(steps.map(partOf))].map(
    (part) =>
      html`<h2>${part}</h2><ol class="steps">${steps.filter((step) => partOf(step) === part).map(row)}</ol>`,
  )}`;
}

function lineMarkup({ kind, numberBefore, text }: Line): Markup {
  const mark = { same: " ", removed: "-", added: "+" }[kind];
  return html`<span class="${kind}">${`${numberBefore ?? ""}`.padStart(3)} ${mark} ${text}</span>`;
}

function fileMarkup({ name, kind, hunks }: FileChange): Markup {
  if (kind === "removed") return html`<h3>${name}</h3><p>Only you have this file.</p>`;
  const lines = hunks.map((hunk, index) => [
    index > 0 && html`<span>  …</span>`,
    hunk.map(lineMarkup),
  ]);
  return html`<h3>${name}${kind === "added" && " (only in the solution)"}</h3><pre class="changes">${lines}</pre>`;
}

export function comparePart(step: Step, passed: boolean): Markup {
  const changes = changesToSolution(step);
  const worked = readAnswers(step, step.solution);
  const render = rendererFor(lessonOf(step).file);
  const answers = readAnswers(step, step.folder).map(
    ({ number, question, text }, index) => html`<h3>${number}. ${asTyped(question)}</h3>
<h4>Your answer</h4><p class="own">${text || "(none yet)"}</p>
<details id="worked-${number}" ${text && "open"}><summary>The worked answer${!text && ". You learn more if you write yours first."}</summary>
${render(lexer(worked[index].text))}</details>`,
  );
  const legend = `Lines with - are only in your code, and lines with + only in the solution. The numbers are your lines, and TODO comments are left out. ${aboutDesign(passed)}`;
  const all = html`<h2>The code</h2><p>${changes.length > 0 ? legend : "Your code is the same as the solution's."}</p>
${changes.map(fileMarkup)}<h2>The answers</h2>${answers}`;
  return passed
    ? html`${all}<p>${goOn(step, "go-on-after")}</p>`
    : html`<p>Step ${step.number} ${GIVES_AWAY} The hints under your task give less away.</p>
<details id="anyway"><summary>Show the solution anyway</summary>${all}</details>`;
}
