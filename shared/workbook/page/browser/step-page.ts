import { find } from "../../../chat/find.ts";
import { STALE } from "../../../wire/inspector/protocol.ts";
import type { Order, Tab, Update } from "../protocol.ts";
import { draw } from "./drawing.ts";

const RETRY_MS = 1000;

const key = document.currentScript?.dataset.key;
const page = find(".step", HTMLElement);
const connection = find("#connection", HTMLElement);
const traffic = find("#traffic", HTMLDetailsElement);
const lesson = find("#tab-lesson", HTMLElement);
// The command has escaped every text in the parts that it sends.
const trusted = Object(window).trustedTypes?.createPolicy("parts", { createHTML: String });
const latest = new Map<string, string>();
let socket: WebSocket;
/** The id of the element that held the first finding, when it was last brought into view. */
let inHand: string | undefined;

function tell(order: Order): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(order));
}

function open(tab: Tab): void {
  page.dataset.shows = tab;
  for (const button of page.querySelectorAll<HTMLElement>("nav button"))
    button.setAttribute("aria-current", `${button.dataset.tab === tab}`);
  tell({ command: "open", tab });
  followTask();
}

/** Draws a part again. The focus stays, and so does a `details` with an id that was opened. */
function fill(holder: HTMLElement, markup: string): void {
  const focused = holder.contains(document.activeElement) ? document.activeElement : null;
  const ids = [focused?.id, focused?.parentElement?.closest("[id]")?.id];
  const opened = [...holder.querySelectorAll("details[id][open]")].map(({ id }) => id);
  holder.innerHTML = trusted?.createHTML(markup) ?? markup;
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  for (const each of holder.querySelectorAll<HTMLElement>("[data-drawing]"))
    draw(each, JSON.parse(`${each.dataset.drawing}`));
  for (const inner of holder.querySelectorAll<HTMLElement>("[id]:empty"))
    if (latest.has(inner.id)) fill(inner, `${latest.get(inner.id)}`);
  ids
    .map((id) => id && document.getElementById(id))
    .find((each) => each instanceof HTMLElement)
    ?.focus();
}

/** Moves only when the task in hand is another, so that a save never takes a reader's place. */
function followTask(): void {
  const holder = lesson.querySelector("[data-in-hand]")?.closest("[id^=under-]");
  const task = lesson.querySelector(".tasks [data-in-hand].failed")?.closest("li");
  const now = task ?? holder;
  if (!now || now.id === inHand || lesson.offsetParent === null) return;
  const stage = lesson.querySelector(".tasks [data-in-hand]")?.closest("details");
  // Someone who has just come to a step or a stage reads it from its top.
  const isNewStage = stage && !stage.open && stage.querySelector(".tasks > li") === now;
  for (const each of stage ? lesson.querySelectorAll(".stage") : [])
    each.toggleAttribute("open", each === stage);
  if (inHand || now.id !== "task-1") (isNewStage ? stage : now).scrollIntoView({ block: "start" });
  inHand = now.id;
}

function show({ parts }: Update): void {
  for (const [id, markup] of Object.entries(parts)) latest.set(id, markup);
  for (const [id, markup] of Object.entries(parts)) {
    const holder = document.getElementById(id);
    if (holder) fill(holder, markup);
  }
  followTask();
}

function showConnection(state: "connected" | "offline", words: string): void {
  page.dataset.state = connection.dataset.state = state;
  if (connection.textContent !== words) connection.textContent = words;
}

function connect(): void {
  socket = new WebSocket(`ws://${location.host}/_step/news?${key}`);
  socket.onopen = () => {
    showConnection("connected", "Live");
    open(page.dataset.shows as Tab);
  };
  socket.onmessage = ({ data }) => {
    const update: Update = JSON.parse(data);
    if (`${update.step}` === page.dataset.step) show(update);
    else location.reload();
  };
  socket.onclose = ({ code }) => {
    if (code === STALE) return location.reload();
    showConnection("offline", `The command has ended. To go on: npm run step ${page.dataset.step}`);
    setTimeout(connect, RETRY_MS);
  };
}

/** Firefox gives a frame of the markup its old address again after a reload, so each is made here. */
function frameIn(holder: HTMLElement, src: string | false): void {
  holder.querySelector("iframe")?.remove();
  const { title } = holder.dataset;
  if (src) holder.append(Object.assign(document.createElement("iframe"), { title, src }));
}

page.addEventListener("click", ({ target }) => {
  const { order, tab } = (target instanceof Element && target.closest("button")?.dataset) || {};
  if (order) tell(JSON.parse(order));
  // A step that cannot be run says why above the lesson.
  if (tab || order?.includes('"go"')) open((tab ?? "lesson") as Tab);
});
for (const form of page.querySelectorAll<HTMLFormElement>(".person")) {
  const load = (): void => frameIn(form, `${form.dataset.origin}${new FormData(form).get("path")}`);
  form.onsubmit = (event) => {
    event.preventDefault();
    load();
  };
  load();
}
// The inspector is there only while it shows, since its switches turn off when it goes.
const showTraffic = (): void => frameIn(traffic, traffic.open && `${traffic.dataset.address}`);
traffic.ontoggle = showTraffic;
showTraffic();
connect();
