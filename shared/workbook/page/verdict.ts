// A verdict on the page: its line, each task's mark, and the first finding with its help.
import { resolve, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Finding } from "../../checker/finding.ts";
import { findMistake } from "../../checker/mistakes/explanations.ts";
import { ROOT, TYPED_IN } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import {
  type CheckResult,
  firstFinding,
  stateOfTask,
  type Verdict,
} from "../../checker/verdict.ts";
import type { Diagram } from "../../wire/diagram.ts";
import type { WireEvent } from "../../wire/events.ts";
import { History } from "../../wire/inspector/history.ts";
import { asTyped, html, type Markup, unwrapped } from "../report/markup.ts";
import { TASK_LOOKS } from "../show/tasks.ts";
import {
  placeOf,
  roleOf,
  rowsToShow,
  showNews,
  showSummary,
  unshownPlace,
} from "../show/verdict.ts";
import { ABOUT_A_PART, GENERAL, helpFor } from "../work/help.ts";
import { hintsGivenIn } from "../work/hints-given.ts";
import { lessonOf } from "../work/lesson.ts";
import { button, editorLink } from "./controls.ts";
import type { Drawing } from "./protocol.ts";
import { wayOn } from "./way-on.ts";

/** What `npm run step` knows at one moment. */
export interface Checked {
  step: Step;
  isSolution: boolean;
  /** That of the last save whose checks have ended. */
  verdict?: Verdict;
  /** Why there is no verdict, or what the verdict does not show. */
  problem?: string;
  isChecking: boolean;
  news?: CheckResult;
}

function drawingOf({ story }: Diagram): Drawing {
  const history = new History();
  for (const entry of story) {
    if ("note" in entry) history.note([entry.lane, entry.note].filter(Boolean).join(": "));
    else history.add(entry);
  }
  const { lanes, rows } = history.show({
    laneOf: (lane) => lane,
    isUnclaimed: () => false,
    list: (used) => [...used].map((id) => ({ id, name: id })),
  });
  // The checks' clock is not the real one, so times and waits would mislead.
  const timeless = rows.map(({ arrow, ...row }) => ({
    ...row,
    at: 0,
    arrow: arrow && { ...arrow, waitedMs: 0 },
    event: arrow && { ...(history.eventOf(row.id) as WireEvent), at: 0 },
  }));
  return { lanes, rows: timeless };
}

/** A line that names a place in the step's files becomes a link to it. */
function withLinks({ folder }: Step, text: string): Markup {
  const lines = text.split(/(?<=\n)/).map((line) => {
    const [place, name = "", number] = /^(.+), line (\d+)(?=:$)/m.exec(line) ?? [""];
    const file = [TYPED_IN, ROOT]
      .map((from) => resolve(from, name))
      .find((each) => each.startsWith(folder + sep));
    return place && file
      ? [editorLink(file, place, Number(number)), line.slice(place.length)]
      : line;
  });
  return html`${lines}`;
}

function evidence(step: Step, finding: Finding): Markup {
  const [{ diagram, mistake }, at] = [finding, unshownPlace(finding)];
  const rows = rowsToShow(finding).map(
    ([label, text]) => html`<dt>${label}</dt><dd>${withLinks(step, text)}</dd>`,
  );
  const where =
    at &&
    html`<dt>Where</dt><dd>${editorLink(at.file, placeOf(at), at.line)}${roleOf(at)}\n${at.text.trim()}</dd>`;
  const why = findMistake(step, mistake)?.why;
  const drawn = diagram && html`<div data-drawing="${JSON.stringify(drawingOf(diagram))}"></div>`;
  return html`${why && html`<p>${asTyped(why)}</p>`}<dl>${rows}${where}</dl>${drawn}`;
}

const nameOf = ({ status, name, problem, finding }: CheckResult): Markup =>
  html`${status === "advice" ? "Advice:" : "This check fails:"} ${problem ?? name}
${finding?.mistake && html`<small>[${finding.mistake}]</small>`}`;

function help(step: Step, verdict: Verdict): Markup {
  const { about, hints, isGeneral, given, solution } = helpFor(step, verdict, hintsGivenIn(step));
  const shown = hints
    .slice(0, given)
    .map(
      (hint, index) => html`<p><b>Hint ${index + 1} of ${hints.length}.</b> ${asTyped(hint)}</p>`,
    );
  const ofTask = solution.length > 0 && `the solution of task ${about.task}`;
  const next =
    given < hints.length
      ? `hint ${given + 1} of ${hints.length}`
      : given === hints.length && ofTask;
  const parts = solution.map(
    ({ file, code }) => html`<p>In <code>${file}</code>:</p>${unwrapped(code)}`,
  );
  const solved =
    given > hints.length &&
    ofTask &&
    html`<p><b>This is ${ofTask}.</b> ${ABOUT_A_PART}</p>${parts}`;
  const more = next
    ? button("more-help", { command: "hint" }, `Show ${next}`)
    : html`<button type="button" id="more-help" data-tab="compare">Compare with the whole solution</button>`;
  return html`${isGeneral && given > 0 && html`<p>${GENERAL}</p>`}${shown}${solved}<p>${more}</p>`;
}

function line({ step, verdict, problem, isChecking, news }: Checked): Markup {
  const noVerdict = problem && `Step ${step.number}: could not be checked. Save to try again.`;
  const settled = verdict ? showSummary(step, verdict) : noVerdict;
  const text = isChecking ? (news ? showNews(news) : "Checking…") : (settled ?? "");
  const state = isChecking ? "checking" : verdict?.passed ? "done" : "failing";
  return html`<span class="${state}">${stripVTControlCharacters(text).replaceAll("\n", " ")}</span>`;
}

/** What belongs to no task: a problem, the way on, and the advice besides the first finding. */
function overLesson({ step, verdict, problem, isSolution }: Checked): Markup {
  const first = verdict && firstFinding(verdict);
  const advice = (verdict?.checks ?? []).filter(
    (each) => each.status === "advice" && each !== first,
  );
  const items = advice.map(
    (check) =>
      html`<details><summary>${nameOf(check)}</summary>${check.finding && evidence(step, check.finding)}</details>`,
  );
  return html`${problem && html`<div class="finding failed" data-in-hand><pre>${problem}</pre></div>`}
${verdict?.passed && wayOn(step, isSolution)}
${advice.length > 0 && html`<details class="finding advice"><summary>${first?.status === "advice" ? "Other advice" : "Advice"} (${advice.length}). It is not needed to pass.</summary>${items}</details>`}`;
}

/** The markup of each element that a verdict fills, by its id. */
export function verdictParts(now: Checked): Record<string, Markup> {
  const { step, verdict, isSolution } = now;
  const first = verdict && firstFinding(verdict);
  const tasks = lessonOf(step).tasks.map((_, index) => index + 1);
  const shown =
    first?.finding &&
    html`<div class="finding ${first.status}" data-in-hand><p class="name">${nameOf(first)}</p>
${evidence(step, first.finding)}${!isSolution && html`<div id="help" aria-live="polite"></div>`}</div>`;
  const under = tasks.find((task) => task === first?.task) ?? 0;
  const parts: Record<string, Markup> = {
    verdict: line(now),
    "under-0": html`${overLesson(now)}${under === 0 && shown}`,
  };
  for (const task of tasks) {
    const state = verdict ? stateOfTask(verdict, task) : "not-reached";
    const { mark, words } = TASK_LOOKS[state];
    parts[`mark-${task}`] =
      html`<span class="mark ${state}"><span aria-hidden="true">${mark}</span> Task ${task}: ${words}</span>`;
    parts[`under-${task}`] = html`${under === task && shown}`;
  }
  if (verdict && shown && !isSolution) parts.help = help(step, verdict);
  return parts;
}
