// What stays the same on the page while one step runs. The other files fill its empty elements.
import { join } from "node:path";
import { lexer, type Token, type Tokens } from "marked";
import { readText } from "../../chat/text-file.ts";
import { ROOT, showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { html, type Markup } from "../report/markup.ts";
import { type Lesson, lessonOf } from "../work/lesson.ts";
import { rendererFor } from "./markdown.ts";
import type { Tab } from "./protocol.ts";

export interface Setting {
  step: Step;
  isSolution: boolean;
  /** Where each person's page is. A step with no page has none. */
  people: { origin: string; path: string }[];
  /** Where the inspector may be framed. */
  traffic: string;
}

const TABS: Record<Tab, string> = {
  lesson: "Lesson",
  chat: "Try it",
  questions: "Questions",
  compare: "Compare",
  steps: "All steps",
};

const documentOf = (title: string, body: Markup): string =>
  html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>${title}</title></head>
<body>${body}</body></html>`.source;

/** A page of the manual, or another step's lesson. */
export function readingPage(name: string): string {
  const file = join(ROOT, name);
  const text = rendererFor(file)(lexer(readText(file)));
  return documentOf(name, html`<main class="card prose reading">${text}</main>`);
}

/** Each stage of a long lesson can be closed. */
function lessonMarkup({ file, tokens, tasks }: Lesson): Markup {
  if (tokens.length === 0) return html`<p>The lesson is missing: ${showPath(file)}</p>`;
  const render = rendererFor(file);
  const task = (item: Tokens.ListItem): Markup => {
    const number = tasks.indexOf(item) + 1;
    return html`<li id="task-${number}"><span id="mark-${number}"></span>
<div>${render(item.tokens)}</div><div id="under-${number}" class="under"></div></li>`;
  };
  const block = (token: Token): Markup =>
    token.type === "list" && tasks.includes(token.items[0])
      ? html`<ol class="tasks">${token.items.map(task)}</ol>`
      : render([token]);

  const sections: Token[][] = [[]];
  for (const token of tokens) {
    if (token.type === "heading" && token.depth === 2) sections.push([]);
    sections[sections.length - 1].push(token);
  }
  return html`${sections.map((section) => {
    const [head, ...rest] = section.map(block);
    const isStage = section[0]?.raw.startsWith("## Stage");
    return isStage
      ? html`<details class="stage"><summary>${head}</summary>${rest}</details>`
      : [head, rest];
  })}`;
}

function tryingMarkup({ people, traffic }: Setting): Markup {
  const person = ({ origin, path }: Setting["people"][0], index: number): Markup => html`
<form class="person" data-origin="${origin}" data-title="The page of person ${index + 1}">
<label>Person ${index + 1} <input name="path" value="${path}" pattern="/.*" required spellcheck="false" autocomplete="off"></label>
<button>Load</button></form>`;
  return html`
${people.length > 0 ? html`<div class="people">${people.map(person)}</div>` : html`<div id="curl" class="prose"></div>`}
<details id="traffic" data-address="${traffic}" data-title="The traffic" ${people.length === 0 && "open"}>
<summary>Traffic and switches</summary></details>`;
}

export function stepPage(setting: Setting): string {
  const { step, isSolution } = setting;
  const lesson = lessonOf(step);
  const tabs = Object.entries(TABS)
    .filter(([tab]) => !(isSolution && ["questions", "compare"].includes(tab)))
    .map(([tab, name]) => html`<button type="button" data-tab="${tab}">${name}</button>`);
  const pane = (tab: Tab, content?: Markup): Markup =>
    html`<section id="tab-${tab}" class="pane prose" aria-label="${TABS[tab]}" tabindex="0">${content}</section>`;
  const title = `${lesson.title}${isSolution ? " (the solution)" : ""}`;
  return documentOf(
    title,
    html`<div class="step" data-step="${step.number}" data-shows="lesson">
<header><h1>${title}</h1><p id="connection" role="status">Connecting…</p>
<nav aria-label="Parts of this page">${tabs}</nav><p id="verdict" role="status"></p></header>
<main>${pane("lesson", html`<div id="under-0"></div>${lessonMarkup(lesson)}`)}
${pane("questions")}${pane("compare")}${pane("steps")}
<section id="tab-chat" aria-label="${TABS.chat}">${tryingMarkup(setting)}</section></main></div>`,
  );
}
