// The parts of chat.html, and the small jobs that no step is about.
import { find } from "./find.ts";
import { addListKeys, signalNewMessages } from "./message-list.ts";

export interface ChatControls {
  form: HTMLFormElement;
  userBox: HTMLInputElement;
  messageBox: HTMLInputElement;
  list: HTMLOListElement;
}

let isPrepared = false;

/** The first call also gives the list its keys, its signal of new messages and its click guard. */
export function chatControls(): ChatControls {
  const list = find("#messages", HTMLOListElement);
  if (!isPrepared) {
    isPrepared = true;
    const history = find("#history", HTMLElement);
    addListKeys(history, list);
    signalNewMessages(history, list);
    guardDoubleClicks();
  }
  return {
    form: find("#composer", HTMLFormElement),
    userBox: find("#user", HTMLInputElement),
    messageBox: find("#message", HTMLInputElement),
    list,
  };
}

/**
 * A click that removes something puts another button under the pointer, just in time for the second
 * half of a double click. So where either click is in a `data-once` element, only the first counts.
 */
function guardDoubleClicks(): void {
  let beganOnMarked = false;

  function onClick(event: MouseEvent): void {
    const isMarked = event.target instanceof Element && !!event.target.closest("[data-once]");
    // `detail` counts the clicks that follow each other quickly in one place.
    if (event.detail <= 1) {
      beganOnMarked = isMarked;
    } else if (beganOnMarked || isMarked) {
      event.preventDefault();
      event.stopPropagation();
    }
  }
  document.addEventListener("click", onClick, { capture: true });
}

/** The elements that show one message. `reactions` holds the last four, and starts hidden. */
export interface Row {
  element: HTMLLIElement;
  user: HTMLElement;
  text: HTMLElement;
  time: HTMLTimeElement;
  reactions: HTMLElement;
  likeButton: HTMLButtonElement;
  likes: HTMLElement;
  dislikeButton: HTMLButtonElement;
  dislikes: HTMLElement;
}

/** An empty copy of the page's message template. It shows once you add `element` to the list. */
export function newRow(): Row {
  const copy = document.importNode(find("#message-template", HTMLTemplateElement).content, true);
  return {
    element: find("li", HTMLLIElement, copy),
    user: find(".user", HTMLElement, copy),
    text: find(".text", HTMLElement, copy),
    time: find("time", HTMLTimeElement, copy),
    reactions: find(".reactions", HTMLElement, copy),
    likeButton: find(".like", HTMLButtonElement, copy),
    likes: find(".likes", HTMLElement, copy),
    dislikeButton: find(".dislike", HTMLButtonElement, copy),
    dislikes: find(".dislikes", HTMLElement, copy),
  };
}

let clockFace: Intl.DateTimeFormat | undefined;
let calendar: Intl.DateTimeFormat | undefined;

/** Shows the time, and the date unless that is today, in the reader's own time zone and style. */
export function showTime(element: HTMLTimeElement, when: string | number): void {
  const date = new Date(when);
  if (Number.isNaN(date.getTime())) return;
  clockFace ??= new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
  calendar ??= new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  const isToday = date.toDateString() === new Date().toDateString();
  element.dateTime = date.toISOString();
  element.textContent = (isToday ? clockFace : calendar).format(date);
}

const MAY_HAVE_ARRIVED = "What you sent may have arrived, so look before you try again.";

export function showConnection(state: "connected" | "offline"): void {
  const status = find("#connection", HTMLElement);
  // A screen reader would say it again for every change, even to the same words.
  if (status.dataset.state === state) return;
  if (status.dataset.state === "offline") dropOldProblem();
  status.dataset.state = state;
  status.textContent = state === "connected" ? "Connected" : "Offline. Trying again…";
}

/** Shows a line above the message box. The empty text takes it away. */
export function showProblem(text: string): void {
  // Express answers an unknown address or an error with a page, whose markup helps nobody here.
  say(
    "error",
    text.replace(/<!DOCTYPE html>\n<html[\s\S]*/, "The server answered with an error page."),
  );
}

/** Says that a request got no answer. Only the reply may be lost, so it may have arrived. */
export function showNoAnswer(): void {
  say("no-answer", `The server did not answer. ${MAY_HAVE_ARRIVED}`);
}

/** The connection is back. That ends an error, but not the doubt about what arrived. */
function dropOldProblem(): void {
  const { kind } = find("#problem", HTMLElement).dataset;
  if (kind === "no-answer") say("note", `The connection is back. ${MAY_HAVE_ARRIVED}`);
  else if (kind === "error") showProblem("");
}

function say(kind: "error" | "no-answer" | "note", text: string): void {
  const problem = find("#problem", HTMLElement);
  problem.dataset.kind = kind;
  problem.textContent = text;
}

let lastRun: string | undefined;

/** Empties the list if `run` differs from the last one: the server has lost those messages. */
export function clearIfRestarted(run: string): void {
  const list = find("#messages", HTMLOListElement);
  if (lastRun && run && run !== lastRun && list.hasChildNodes()) {
    list.replaceChildren();
    find("#restarted", HTMLElement).hidden = false;
  }
  lastRun = run || lastRun;
}

/** A promise that is fulfilled after `ms` milliseconds. */
export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** The `ws://` or `wss://` address of `path` on the server that this page came from. */
export function socketAddress(path: string): string {
  return `${location.protocol === "https:" ? "wss" : "ws"}://${location.host}${path}`;
}
