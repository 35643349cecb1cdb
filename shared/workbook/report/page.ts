import { readText } from "../../chat/text-file.ts";
import { ROOT } from "../../checker/paths.ts";
import { rowsOf, type Status } from "../../checker/verdict.ts";
import { count } from "../../terminal/text.ts";
import { isBegun } from "../self-check/standing.ts";
import { releaseIn } from "../set-up/release.js";
import { countAnswers } from "../work/answers.ts";
import type { FileChange, Line } from "../work/changes.ts";
import { asTyped, html, inlineMarkdown, Markup, unwrapped } from "./markup.ts";
import type { Review } from "./review.ts";
import { prediction, selfCheckTable, tickedPoint } from "./self-check.ts";

const MOST_LINES = 500;
const LONGEST_LINE = 500;
const SIGNS = { same: " ", added: "+", removed: "-" };

const withStatus = ({ checks }: Review, wanted: Status): Review["checks"] =>
  checks.filter(({ status }) => status === wanted);

const hasWork = ({ state, answers, changes, selfCheckProblem }: Review): boolean =>
  state !== "Not started" ||
  changes.length > 0 ||
  !!selfCheckProblem ||
  answers.some((a) => a.text || a.missing || isBegun(a));

/** The whole report. Its policy forbids scripts and all loading, in case escaping ever failed. */
export function reportPage(reviews: Review[], day: string): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Chat workbook report</title>
<style>${new Markup(readText(new URL("report.css", import.meta.url)))}</style>
</head>
<body>
<main>
<h1>Chat workbook report</h1>
${partCounts(reviews)}
<p>Made on ${day}, on the learner's computer,
with version ${releaseIn(ROOT).version} of the workbook.
Advice never blocks a pass. Answers are counted, never graded.</p>
<table class="overview">
<thead><tr><th>Step</th><th>Verdict</th><th>Failed</th><th>Advice</th><th>Answers</th></tr></thead>
<tbody>${reviews.map(overviewRow)}</tbody>
</table>
${selfCheckTable(reviews)}
${reviews.filter(hasWork).map(section)}
</main>
</body>
</html>
`.source;
}

function partCounts(reviews: Review[]): Markup[] {
  return [...new Set(reviews.map(({ part }) => part))].map((part) => {
    const own = reviews.filter((review) => review.part === part);
    const passed = own.filter(({ state }) => state === "Passed").length;
    return html`<p class="part"><b>${part}.</b> ${passed} of ${count(own.length, "step")} passed.</p>\n`;
  });
}

function verdictOf({ state }: Review): Markup {
  return html`<span class="verdict ${state.toLowerCase().replace(" ", "-")}">${state}</span>`;
}

function overviewRow(review: Review): Markup {
  const { number, title, checks, answers } = review;
  const { answered, total } = countAnswers(answers);
  const name = html`${number}. ${inlineMarkdown(title)}`;
  const amount = (status: Status) => (checks.length > 0 ? withStatus(review, status).length : "–");
  return html`<tr><td>${hasWork(review) ? html`<a href="#step-${number}">${name}</a>` : name}</td>
<td>${verdictOf(review)}</td><td>${amount("failed")}</td><td>${amount("advice")}</td>
<td>${answered} of ${total}</td></tr>\n`;
}

function section(review: Review): Markup {
  const { number, title, problem, checks, changes, answers } = review;
  const notRun = withStatus(review, "not-run").length;
  const passed = withStatus(review, "passed").length;
  return html`<section id="step-${number}">
<h2>Step ${number}: ${inlineMarkdown(title)}</h2>
<p>${verdictOf(review)}. ${checks.length > 0 && `${count(passed, "check")} passed.`}
${notRun > 0 && `${notRun} could not run until an earlier one passes.`} ${problem}</p>
${findings("Failed checks", withStatus(review, "failed"))}
${findings("Advice", withStatus(review, "advice"))}
<h3>Answers</h3>
${review.selfCheckProblem && html`<p class="note">${review.selfCheckProblem}</p>`}
${answers.map((answer) => answerBesideKeyPoints(number, answer))}
<h3>Changes to the starter</h3>
${changes.length > 0 ? changes.map(fileChange) : html`<p class="note">None.</p>`}
</section>\n`;
}

function findings(heading: string, checks: Review["checks"]): Markup | false {
  const items = checks.map(({ name, status, finding, problem, why }) => {
    const { diagram, mistake } = finding ?? {};
    const rows = rowsOf(finding).map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`);
    return html`<div class="finding ${status}">
<h4>${problem ?? name} ${!!mistake && html`<code>${mistake}</code>`}</h4>
${why && html`<p>${asTyped(why)}</p>`}${diagram && unwrapped(diagram.text)}<dl>${rows}</dl></div>\n`;
  });
  return checks.length > 0 && html`<h3>${heading}</h3>${items}`;
}

function answerBesideKeyPoints(step: number, answer: Review["answers"][number]): Markup {
  const { number, question, text, missing, keyPoints, cases } = answer;
  const none = missing ? "This question's heading is missing from ANSWERS.md." : "Not answered.";
  return html`<div class="question" id="step-${step}-${number}"><h4>${number}. ${inlineMarkdown(question)}</h4>
<div class="beside">
<div><h5>The learner's answer</h5>${text ? html`<pre>${text}</pre>` : html`<p class="note">${none}</p>`}</div>
<div class="key-points"><h5>Key points</h5><ul>${keyPoints.map(tickedPoint)}</ul></div>
</div>${cases.map(prediction)}</div>\n`;
}

function fileChange({ name, kind, hunks }: FileChange): Markup {
  const heading = html`<h4><code>${name}</code> <span class="note">${kind}</span></h4>`;
  const lines = hunks.flatMap((hunk, i) => (i > 0 ? [undefined, ...hunk] : hunk));
  const rest = lines.length - MOST_LINES;
  return html`${heading}<div class="diff">${lines.slice(0, MOST_LINES).map(diffLine)}</div>
${rest > 0 && html`<p class="note">${count(rest, "more line")} not shown.</p>`}`;
}

function diffLine(line?: Line): Markup {
  if (!line) return html`<div class="gap"><span></span><span>…</span></div>\n`;
  const { kind, number, text } = line;
  const shown = text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)} … (cut)` : text;
  const margin = `${kind === "removed" ? "" : number} ${SIGNS[kind]}`;
  return html`<div class="${kind}"><span>${margin}</span><span>${shown}</span></div>\n`;
}
