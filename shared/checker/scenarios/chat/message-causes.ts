// Reads a page's traffic to tell how far a message got, and so which mistake stopped it.
import type { Match, WireEvent } from "../../../wire/events.ts";
import type { ChatPage } from "../kit.ts";
import { expectNotBlocked, whyUnfilled } from "./handshake-causes.ts";
import { carries, excerpt, isPost, open } from "./people.ts";
import { type Cause, NEVER_SHOWS, whyServerFailed } from "./posting-causes.ts";

/** The mistakes that a check has staged. Each is named only if the run went that way. */
export interface Suspects {
  /** The page went on asking or listening, and nothing carried the message. */
  undelivered?: string;
  /** The message reached the page. */
  arrived?: string;
  /** The page asked no more, after a request that ended as the check had staged it. */
  stopped?: string;
}

/** The slips that show in a page's traffic or console, whatever it was trying to do. */
export async function slipIn(page: ChatPage): Promise<string | undefined> {
  const { asked, errors } = await page.observe();
  // To a browser, "//messages" means a host called "messages".
  const doubled =
    /^https?:\/\/([^/]+\.[^/]+\/\/|localhost:\d+\/\/|(?!localhost|undefined)[a-z]+\/)/;
  if (asked.some((address) => doubled.test(address))) return "double-slash-url";
  await expectNotBlocked(page);
  if (errors.some(({ message }) => /InvalidStateError/.test(message))) return "send-before-open";
  if (page.traffic().some(({ body }) => body === "[object Object]"))
    return "object-not-stringified";
  return undefined;
}

export async function whyMissing(
  page: ChatPage,
  text: string,
  suspects: Suspects = {},
): Promise<Cause> {
  // Looking for the cause can make more traffic, which is no part of the story.
  const diagram = page.app.timeline.draw();
  const slip = await slipIn(page);
  if (slip) return { mistake: slip, got: NEVER_SHOWS };
  // Beside a socket's list, a page may have another that polls.
  const isBySocket = page.use.list && page.use.transport === "websocket";
  const arrived = page
    .received()
    .filter(({ socket }) => socket || !isBySocket)
    .findLast((event) => !isPost(page.app, event) && carries(text)(event));
  const cause =
    (await whyChanged(page, text)) ??
    (arrived && (await whyNotDrawn(page, text, arrived, suspects))) ??
    whyUnfilled("asks for", addressesOf(page)) ??
    (await whyRefused(page)) ??
    (await whyNotDelivered(page, text, suspects));
  return { diagram, ...cause };
}

/** A socket's address has done its work once the socket is open. */
export const addressesOf = (page: ChatPage): string[] =>
  page.sent().flatMap(({ socket, url }) => (socket ? [] : url));

const lettersOf = (text: string): string => text.toLowerCase().replace(/%20|[^a-z0-9]/g, "");

/** The page shows something for the message, which is not its text. */
async function whyChanged(page: ChatPage, text: string): Promise<Cause | undefined> {
  const lines = (await page.conversation()).split("\n");
  const like = lines.find((line) => lettersOf(line).includes(lettersOf(text)));
  if (like) return { mistake: "text-mangled", got: `It shows: ${like}` };
  const row = (await page.rows()).find(({ user, text }) => user !== "" && user === text);
  const got = `It shows "${row?.user}" as the name, and again as the message.`;
  return row && { mistake: "name-and-text-mixed", got };
}

async function whyNotDrawn(
  page: ChatPage,
  text: string,
  arrived: WireEvent,
  suspects: Suspects,
): Promise<Cause> {
  if (arrived.frameType === "binary" && !(await page.hasParsed(arrived.body))) {
    const got = "It reached the page as bytes, in a binary frame.";
    return { mistake: "binary-frame", got };
  }
  const unfilled = whyUnfilled("shows", (await page.conversation()).split("\n"));
  if (unfilled) return unfilled;
  const came = `It reached the page in this:\n${excerpt(arrived.body, text)}`;
  const junk = /undefined|\[object \w+\]/.exec(await page.conversation())?.[0];
  if (junk || (await page.rows()).some((row) => row.text === "")) {
    const seen = junk ? `shows "${junk}" in its place` : "has a row with no text in it";
    return { mistake: "message-not-shown", got: `The page ${seen}. ${came}` };
  }
  if (await page.ownError()) return { mistake: "message-not-shown", got: came };
  const repeated = !suspects.arrived && whyTakenForAnother(page, text);
  if (repeated) return repeated;
  if (suspects.arrived) return { mistake: suspects.arrived, got: `It does not show. ${came}` };
  if (!arrived.socket || !/^\s*[{[]/.test(arrived.body)) {
    const others = (await page.rows()).slice(0, 3).map((row) => `"${row.text}"`);
    const more =
      others.length > 0
        ? `The page does show ${others.join(", ")}.`
        : "No error was logged. If you have a catch, call console.error in it.";
    return { mistake: "message-not-shown", got: `${came}\n${more}` };
  }
  return {
    mistake: (await page.hasParsed(arrived.body)) ? "command-mismatch" : "frame-not-read",
    got: `The page got this frame, and shows nothing of it:\n${excerpt(arrived.body, text)}`,
  };
}

/** The message came with the id of an earlier one. */
function whyTakenForAnother(page: ChatPage, text: string): Cause | undefined {
  const objects = page.received().flatMap(({ body }) => body.match(/\{[^{}]*\}/g) ?? []);
  const idOf = (wanted: string): string | undefined =>
    objects.findLast((each) => each.includes(`"${wanted}"`))?.match(/"id":([^,}]+)/)?.[1];
  const id = idOf(text);
  const other = id && page.app.timeline.focus.find((each) => each !== text && idOf(each) === id);
  const got = `It reached the page with the id ${id}. "${other}" has that id too.`;
  return other ? { mistake: "id-repeated", got } : undefined;
}

/** The server failed, or refused the page's latest request for news. */
async function whyRefused(page: ChatPage): Promise<Cause | undefined> {
  const failure = await whyServerFailed(page.app);
  if (failure === "answered-twice") return { mistake: failure, got: NEVER_SHOWS };
  const reply = page.received().findLast((e) => e.kind === "response" && !isPost(page.app, e));
  if (!reply?.status || reply.status < 400) return undefined;
  const got = `The server answered ${reply.method} ${reply.url} with status ${reply.status}.`;
  if (reply.status >= 500) return { mistake: failure, got };
  return { mistake: reply.status === 404 ? "route-missing" : "own-request-refused", got };
}

/** For a page that did not do what it should: whether its script went wrong before it could. */
export async function whyIdle(page: ChatPage): Promise<Cause | undefined> {
  const imported = await page.app.server.importedByPage();
  if (imported) return { mistake: "page-imports-server", got: imported };
  const got = "The page's script had an error, and sent nothing.";
  return (await page.ownError()) ? { mistake: "page-error", got } : undefined;
}

/** A page may also poll for other things, at an address that carries no message. */
function pollsForMessages(page: ChatPage): Match {
  const { app } = page;
  const pathOf = ({ url }: WireEvent): string => url.replace(/\?.*|\d+/g, "");
  const paths = page
    .received()
    .filter((e) => !isPost(app, e) && app.timeline.focus.some((text) => carries(text)(e)))
    .map(pathOf);
  // The earlier messages may have an address of their own, so one reply does not show the polls'.
  return (event) => paths.length < 2 || paths.includes(pathOf(event));
}

async function whyNotDelivered(page: ChatPage, text: string, suspects: Suspects): Promise<Cause> {
  const { app } = page;
  if (page.sent().some(({ socket }) => socket) || page.use.transport === "event-stream") {
    if (suspects.undelivered) return { mistake: suspects.undelivered, got: NEVER_SHOWS };
    return { mistake: null, got: "It never shows. The server did not send it to this page." };
  }
  const idle = page.sent().length === 0 && (await whyIdle(page));
  if (idle) return idle;

  const { events } = app.wire;
  const storedAt = events.findIndex((e) => e.direction === "to-server" && carries(text)(e));
  const isLater = (event: WireEvent): boolean => events.lastIndexOf(event) > storedAt;
  const isPoll = pollsForMessages(page);
  const polls = (): WireEvent[] =>
    page.traffic().filter((e) => !isPost(app, e) && isPoll(e) && e.fate === "passed");
  const asked = (): boolean => polls().some((e) => e.kind === "request" && isLater(e));
  const undelivered = {
    mistake: suspects.undelivered ?? "message-not-delivered",
    got: "It never shows. No reply to the page contains it.",
  };
  if (asked()) {
    const isHeld = !suspects.undelivered && page.waitingRequests().some(isPoll);
    if (!isHeld || !(await page.comesToShow(text, 60_000))) return undelivered;
    const got = "The server has it, and holds the page's next poll until its timeout.";
    return { mistake: "lost-between-polls", got };
  }

  if (page.waitingRequests().some(isPoll)) {
    const isStored = await (await open(app, "Dee", "polling")).comesToShow(text);
    const got = "Its poll is still held ten seconds later. A new page does show the message.";
    return isStored ? { mistake: "poll-not-woken", got } : undelivered;
  }
  const since = app.now;
  if (await app.until(asked, 120_000)) {
    const got = `It does not show in time. The page waits ${Math.ceil((app.now - since) / 1000)} s more before it asks.`;
    return { mistake: "polls-too-slowly", got };
  }
  return whyStopped(page, polls().length > 0, suspects.stopped);
}

/** Tells by the way that its last request ended why a page asks no more. */
async function whyStopped(page: ChatPage, hasAsked: boolean, suspect?: string): Promise<Cause> {
  const got = `It never shows. The page ${hasAsked ? "has stopped asking" : "never asks"}.`;
  const traffic = page.traffic().filter((event) => !isPost(page.app, event));
  const givenUp = traffic.filter((e) => e.kind === "close" && e.direction === "to-server");
  const { errors } = await page.observe();
  const aborts = errors.filter(({ message }) => /(Abort|Timeout)Error/.test(message));
  // One failure may be logged twice, so a few errors more than requests show nothing.
  if (hasAsked && aborts.length > 2 * givenUp.length + 2) {
    const aborted = "It never shows. Each new fetch is aborted before it leaves the page.";
    return { mistake: "signal-reused", got: aborted };
  }
  const last = traffic.at(-1);
  if (last && last.fate === "passed" && givenUp.includes(last)) {
    return { mistake: null, got: `${got} It aborted its last request, and no other has left it.` };
  }
  const hadNews = last?.fate === "passed" && page.app.timeline.focus.some((t) => carries(t)(last));
  if (suspect && !hadNews) return { mistake: suspect, got };
  if (await page.ownError()) return { mistake: "page-error", got };
  // A page that has asked again and again does have a loop.
  const hasLoop = traffic.filter(({ kind }) => kind === "request").length > 2;
  return { mistake: hasLoop ? null : "never-polls", got };
}
