// What the chat's checks do again and again. Steps 2 to 5 share the checks in this folder.
import request from "supertest";
import { expect } from "vitest";
import type { WireEvent } from "../../../wire/events.ts";
import type { Finding } from "../../verdict.ts";
import { type App, blame, ChatPage, fail } from "../kit.ts";

export const POLLING = "/polling";
export const WEBSOCKET = "/websocket";
export const NEVER_SHOWS = "It never shows.";
/** Node's error for a second reply to one request. */
export const ANSWERED_TWICE = /headers after they are sent/;

/** What was seen, and the mistake that it shows, if it shows one. */
export type Cause = Pick<Finding, "mistake" | "got" | "diagram">;

/** A long body, cut down to the part around `text`. */
export function excerpt(body: string, text = ""): string {
  const from = body.indexOf(text) > 160 ? body.indexOf(text) - 100 : 0;
  return `${from > 0 ? "…" : ""}${body.slice(from, from + 200)}${body.length > from + 200 ? "…" : ""}`;
}

/** The mistake behind a 5xx for a good request. */
export async function whyServerFailed(app: App): Promise<string> {
  const error = await app.server.lastError();
  return ANSWERED_TWICE.test(error?.text ?? "") ? "answered-twice" : "valid-request-500";
}

export function open(app: App, name: string, path: string): Promise<ChatPage> {
  return new ChatPage(app, name).open(path);
}

/** A POST with this exact body. */
export function postBody(app: App, path: string, body: string) {
  const post = request(app.url).post(path).type("json").send(body);
  return app.reply(post.responseType("blob"));
}

/** Stores a message as curl would, with no time passing. */
export async function postNow(app: App, message: string, user = "Cleo"): Promise<void> {
  app.timeline.focus.push(message);
  const { status } = await postBody(app, "/message", JSON.stringify({ user, message }));
  let mistake = status >= 500 ? await whyServerFailed(app) : "valid-request-refused";
  if (status === 404) mistake = "route-missing";
  // With no page open, the kit shows the request and its reply.
  const got = app.pages.length > 0 ? `POST /message got status ${status}.` : undefined;
  expect(status, blame(mistake, "status 200", got)).toBeLessThan(300);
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
  path: string,
  ...names: string[]
): Promise<ChatPage[]> {
  await post(app, "Earlier on");
  const pages: ChatPage[] = [];
  for (const name of names) pages.push(await open(app, name, path));
  for (const page of pages) await page.comesToShow("Earlier on");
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
  missing: string | null | ((text: string) => Promise<Cause>),
  { doubled = "duplicate-messages", withinMs = 10_000 } = {},
): Promise<void> {
  await page.comesToShow(texts, withinMs);
  for (const text of [texts].flat()) {
    const times = await page.timesShown(text);
    if (times === 1) continue;
    page.app.timeline.note(times ? `shows it ${times} times` : "never shows it", page.name);
    let cause: Cause;
    if (times > 1) cause = await whyDoubled(page, text, doubled);
    else if (typeof missing === "function") cause = await missing(text);
    else cause = { mistake: missing, got: NEVER_SHOWS };
    fail({ ...cause, expected: `${page.name}'s page shows "${text}" once` });
  }
}

async function whyDoubled(page: ChatPage, text: string, suspect: string): Promise<Cause> {
  if ((await page.rows()).some((row) => row.user === text && row.text === text)) {
    return { mistake: "name-and-text-mixed", got: "It shows it as the message, and as the name." };
  }
  const got = `It shows ${await page.timesShown(text)} times.`;
  const sentTwice = page.app.pages.some(
    (each) => each.traffic().filter(isSending(text)).length > 1,
  );
  if (sentTwice) return { mistake: "sent-twice", got };
  const came = page.received().reduce((sum, { body }) => sum + body.split(text).length - 1, 0);
  const often = came === 1 ? "once" : `${came} times`;
  return { mistake: suspect, got: `${got} The server sent it to this page ${often}.` };
}

export const isRequestFrom = (page: ChatPage) => (event) =>
  event.lane === page.name && event.kind === "request";

const isSending = (text: string) => (event) =>
  event.direction === "to-server" && carries(text)(event);

/** True for `POST /message`, and for its reply. */
export const isPost = ({ method, url }: WireEvent): boolean =>
  method === "POST" && /^\/message\/?(\?|$)/i.test(url);

export const carries = (text: string) => (event) => event.body.includes(text);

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
) {
  const { app } = page;
  const isPoll = (event) => isRequestFrom(page)(event);
  let thisPoll = { release() {} };
  if (page.waitingRequests().length === 0) {
    const held = app.wire.hold(isPoll, { once: true, silent: true });
    await app.until(() => held.caught.length > 0);
    thisPoll = held;
  }
  const nextPolls = app.wire.hold(isPoll);
  await first();
  thisPoll.release();
  await app.settle();
  await second();
  nextPolls.release();
}
