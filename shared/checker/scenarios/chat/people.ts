// What the chat's checks do again and again.
import request, { type Response } from "supertest";
import { headerOf, isForm, type Match, type WireEvent } from "../../../wire/events.ts";
import { POLL_PAUSE_MS } from "../../limits.ts";
import { MESSAGE_PATH } from "../../subject/lesson-use.ts";
import {
  type App,
  blame,
  ChatPage,
  type Check,
  expect,
  fail,
  type MistakeId,
  type PageKind,
} from "../kit.ts";
import { requestFor, sendFromPage } from "./others.ts";
import { type Cause, crashMeans, NEVER_SHOWS, whyDoubled, whyNotTaken } from "./posting-causes.ts";

/** A long body, cut down to the part around `text`. */
export function excerpt(body: string, text = ""): string {
  const from = body.indexOf(text) > 160 ? body.indexOf(text) - 100 : 0;
  return `${from > 0 ? "…" : ""}${body.slice(from, from + 200)}${body.length > from + 200 ? "…" : ""}`;
}

export function startChat(check: Check): Promise<App> {
  return check.start({ crashMeans });
}

export function open(app: App, name: string, kind: PageKind): Promise<ChatPage> {
  return new ChatPage(app, name).open(kind);
}

/** A POST with this exact body. */
export function postBody(app: App, path: string, body: string): Promise<Response> {
  const post = request(app.url).post(path).type("json").send(body);
  return app.reply(post.responseType("blob"));
}

/** Sends a body, good or bad, to the lessons' route. */
export function postMessage(app: App, body: object | null): Promise<Response> {
  return postBody(app, MESSAGE_PATH, JSON.stringify(body));
}

/** Stores a message as curl would, with no time passing. */
export async function postNow(app: App, message: string, user = "Cleo"): Promise<void> {
  const own = app.subject.pages.home.use.request;
  if (!own) return sendFromPage(app, message, user);
  app.timeline.focus.push(message);
  const { status } = await app.reply(requestFor(app, own, message, user));
  // With no page open, the kit shows the request and its reply.
  const got =
    app.pages.length > 0 ? `${own.event.method} ${own.event.url} got status ${status}.` : undefined;
  expect(status, blame(await whyNotTaken(app, status), "status 200", got)).toBeLessThan(300);
}

/** Stores messages as curl would, a moment apart. */
export async function post(app: App, ...messages: string[]): Promise<void> {
  for (const message of messages) {
    await app.tick();
    await postNow(app, message);
  }
  await app.tick();
}

/** A page that has loaded, and shows a message from before. Its diagram starts here. */
export async function openCaughtUp(
  app: App,
  kind: PageKind,
  ...names: string[]
): Promise<ChatPage[]> {
  await post(app, "Earlier on");
  const pages: ChatPage[] = [];
  for (const name of names) pages.push(await open(app, name, kind));
  for (const page of pages) await page.comesToShow("Earlier on");
  if (pages[0].missed.length > 0) {
    await post(app, "Is anybody in?");
    for (const page of pages) await page.comesToShow("Is anybody in?");
  }
  app.timeline.startHere();
  for (const page of pages) {
    app.timeline.note(
      page.waitingRequests().length > 0 ? "has a poll waiting" : "is open",
      page.name,
    );
  }
  return pages;
}

/** The page must come to show each text once. `missing` and `doubled` name the two ways to fail. */
export async function expectOnce(
  page: ChatPage,
  texts: string | string[],
  missing: MistakeId | ((text: string) => Promise<Cause>),
  { doubled = "duplicate-messages", withinMs = 10_000 } = {},
): Promise<void> {
  await page.comesToShow(texts, withinMs);
  const shown = await page.conversation();
  for (const text of [texts].flat()) {
    const times = shown.split(text).length - 1;
    const isKnown = times
      ? page.app.subject.allowances?.includes("doubles")
      : page.missed.includes(text);
    if (times === 1 || isKnown) continue;
    page.app.timeline.note(times ? `shows it ${times} times` : "never shows it", page.name);
    let cause: Cause;
    if (times > 1) cause = await whyDoubled(page, text, doubled);
    else if (typeof missing === "function") cause = await missing(text);
    else cause = { mistake: missing, got: NEVER_SHOWS };
    fail({ ...cause, expected: `${page.name}'s page shows "${text}" once` });
  }
}

export function isRequestFrom(page: ChatPage): Match {
  return ({ lane, kind }) => lane === page.name && kind === "request";
}

const routeOf = ({ method, url }: WireEvent): string =>
  `${method} ${url.replace(/\/?(\?.*)?$/, "")}`.toLowerCase();

/** The way in which something gets to the server: `socket`, or a method and a path. */
export const doorOf = (event: WireEvent): string =>
  event.socket || event.url.includes("EIO=") ? "socket" : routeOf(event);

/** True for the request that sends a message, and for its reply. */
export function isPost({ subject }: App, event: WireEvent): boolean {
  const own = subject.pages.home.use.request;
  return own ? routeOf(event) === routeOf(own.event) : event.method !== "GET";
}

/** The request that opens a socket or an event stream. Socket.IO opens with a poll, and no `sid`. */
export function opensLine(event: WireEvent): boolean {
  if (event.kind !== "request") return false;
  if (event.url.includes("EIO=")) return !event.url.includes("sid=");
  return event.socket || headerOf(event, "accept") === "text/event-stream";
}

export function carries(text: string): Match {
  return (event) =>
    event.body.includes(text) ||
    (isForm(event) && [...new URLSearchParams(event.body).values()].join().includes(text));
}

export const hasSocket = (page: ChatPage): boolean => page.received().some(({ socket }) => socket);

/** Socket.IO begins with polls, and says "5" on its socket when it has moved there. */
export async function untilConnected(page: ChatPage): Promise<void> {
  const hasMoved = (): boolean =>
    page.sent().some(({ socket, url, body }) => socket && (body === "5" || !url.includes("&sid=")));
  const isRefused = (): boolean =>
    page.traffic().some(({ socket, kind }) => socket && kind === "close");
  if (page.use.transport !== "websocket") return;
  await page.app.until(() => (hasSocket(page) && hasMoved()) || isRefused());
}

export function framesTo(page: ChatPage): WireEvent[] {
  return page.received().filter(({ frameType }) => /^(text|binary)$/.test(frameType ?? ""));
}

/** A page may pause between polls that are held. Lets time pass until each has asked again. */
export async function untilAsking(...pages: ChatPage[]): Promise<void> {
  const before = pages.map((page) => page.sent().length);
  const isAsking = (page: ChatPage, i: number): boolean =>
    page.waitingRequests().length > 0 || page.sent().length > before[i];
  await pages[0].app.until(() => pages.every(isAsking));
}

/** Does `first`, lets the polling page hear of it, and does `second` before its next poll arrives. */
export async function betweenPolls(
  page: ChatPage,
  first: () => Promise<unknown>,
  second: () => Promise<unknown>,
): Promise<void> {
  const { app } = page;
  const isPoll = isRequestFrom(page);
  // The poll that waits may be one for likes, while the one for messages is in a pause.
  if (page.waitingRequests().length > 0) await app.wait(POLL_PAUSE_MS);
  const isWaiting = page.waitingRequests().length > 0;
  const thisPoll = isWaiting ? undefined : app.wire.hold(isPoll, { once: true, silent: true });
  if (thisPoll) await app.until(() => thisPoll.caught.length > 0);
  const nextPolls = app.wire.hold(isPoll);
  await first();
  thisPoll?.release();
  await app.settle();
  await second();
  nextPolls.release();
}
