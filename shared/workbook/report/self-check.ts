// What the learner chose and ticked in `npm run answers`, for the reviewer.
import { isBegun, type KeyPoint, type PredictedCase, tally } from "../self-check/standing.ts";
import { countsOf } from "../show/self-check.ts";
import { asTyped, html, inlineMarkdown, type Markup } from "./markup.ts";
import type { Review } from "./review.ts";

const TICKS = { covered: "Covered", "not-covered": "Not covered", stale: "Out of date" };

export function selfCheckTable(reviews: Review[]): Markup | false {
  const rows = reviews
    .filter(({ answers }) => answers.some(isBegun))
    .map(({ number, answers }) => {
      const links = tally(answers).lookAgainAt.map(
        (each, at) => html`${at > 0 && ", "}<a href="#step-${number}-${each}">${each}</a>`,
      );
      return html`<tr><td><a href="#step-${number}">${number}</a></td>
${countsOf(answers).map((text) => html`<td>${text}</td>`)}
<td>${links.length > 0 ? links : "-"}</td></tr>\n`;
    });
  return (
    rows.length > 0 &&
    html`<h2>Where understanding may be thin</h2>
<p>The learner predicted what happens in short cases, and ticked the key points that they found in
their own answers. A tick is out of date once the answer has changed.</p>
<table class="overview self-checks">
<thead><tr><th>Step</th><th>Cases wrong at first</th><th>Key points not covered</th>
<th>Ticks out of date</th><th>Questions to talk about</th></tr></thead>
<tbody>${rows}</tbody>
</table>`
  );
}

export function tickedPoint({ text, state, wasCovered }: KeyPoint): Markup {
  if (state === "not-ticked") return html`<li>${inlineMarkdown(text)}</li>`;
  const before = state === "stale" && ` (was ${wasCovered ? "covered" : "not covered"})`;
  return html`<li><span class="tick ${state}">${TICKS[state]}${before}:</span> ${inlineMarkdown(text)}</li>`;
}

/** A wrong prediction comes with its whole case, so that the reviewer can talk it over. */
export function prediction(predicted: PredictedCase): Markup | false {
  const { setting, code, ask, choices, first, last } = predicted;
  if (!first) return false;
  if (first.right) {
    return html`<p class="prediction"><span class="tick covered">Predicted rightly:</span>
${asTyped(ask)} ${asTyped(first.text)}</p>\n`;
  }
  const right = choices.find((choice) => choice.right)?.text ?? "";
  const later = last?.right && ", right on a later try";
  return html`<div class="prediction wrong">
<p><span class="tick not-covered">Wrong at first${later}:</span> ${asTyped(setting)}</p>
${code && html`<pre>${code}</pre>`}<p>${asTyped(ask)}</p>
<p><strong>Chosen:</strong> ${asTyped(first.text)}
<span class="note">${asTyped(first.why)}</span></p>
<p><strong>Right:</strong> ${asTyped(right)}</p></div>\n`;
}
