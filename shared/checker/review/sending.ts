// Tries one press on one page: types a mark into each box, presses, and watches the wire.
// Then a second person sends in the same way, and the first one's page shows how far that gets.
import { headerOf, type WireEvent } from "../../wire/events.ts";
import type { Controls, Pressed } from "../browser/hands.ts";
import { fail } from "../finding.ts";
import { CONTROL_MS, POLL_PAUSE_MS } from "../limits.ts";
import type { ChatPage } from "../page/chat-page.ts";
import { submit } from "../page/forms.ts";
import { placesOf, valuesIn } from "../scenarios/chat/altering.ts";
import { requestFor } from "../scenarios/chat/others.ts";
import { carries, excerpt, open } from "../scenarios/chat/people.ts";
import { describePress, type PageUse, type Press, ROOM } from "../subject/page-use.ts";

export type Way = Pick<PageUse, "choice" | "join">;
type Box = Controls["boxes"][number];

export const TEXTS = ["Primrose is here", "Bluebell is too"];
export const MESSAGE_HINT = /message|msg|\btext(?!-)|say|write|content/i;
/** Errors that every browser gives alike. */
const A_SLIP = /^(SyntaxError|ReferenceError|TypeError: Cannot (read|set) prop)/;
const HOLDS_A_TIME = /\d{8}|\d:\d\d|\d{4}-\d\d/;

/** Two people's pages, after Ana has sent `TEXTS`. */
export interface Exchange {
  use: PageUse;
  ana: ChatPage;
  ben: ChatPage;
  /** A page that shows both texts. It is Ben's if the chat works. */
  reader?: ChatPage;
  sent: WireEvent[];
}

/** A box that filters the list would hide what is looked for. */
export const fillable = ({ boxes }: Controls): Box[] =>
  boxes.filter(({ hints }) => !/search|filter/i.test(hints));

/** "Room name" asks for a room, and "Your name in this room" does not. */
export const isRoom = ({ hints }: Box): boolean =>
  ROOM.hint.test(hints) && !/user|nick|your name/i.test(hints) && !MESSAGE_HINT.test(hints);
export const isNamed = (box: Box): boolean =>
  /name|user|author|sender|nick|who|handle/i.test(box.hints) && !isRoom(box);

const markOf = (i: number): string => `Mark${String.fromCharCode(97 + i)}`;

/** True where a press that sent nothing would do no more in a real browser. */
async function isUnwired(page: ChatPage, { leadsTo, isHeard }: Pressed): Promise<boolean> {
  const { errors, missingScripts } = await page.observe();
  if (missingScripts.length > 0) return false;
  const stays = !leadsTo || new URL(leadsTo).pathname === page.app.subject.pages.home.path;
  return (
    stays && (!isHeard || errors.some(({ thrown, message }) => thrown && A_SLIP.test(message)))
  );
}

/** Which box is which. The marks on the wire say which ones count, and a message's box is emptied. */
async function formOf(ben: ChatPage, boxes: Box[], press: Press): Promise<PageUse["send"]> {
  const before = ben.sent().length;
  const rooms = boxes.length > 1 ? boxes.filter(isRoom) : [];
  for (const [i, box] of boxes.entries())
    await ben.call("fill", box.at, rooms.includes(box) ? ROOM.answer : markOf(i));
  const pressed = await submit(ben, { others: [], press }, "");
  const isSent = (box: Box): boolean =>
    ben
      .sent()
      .slice(before)
      .some(({ url, body }) => `${url} ${body}`.includes(markOf(boxes.indexOf(box))));
  if (!pressed || !(await ben.app.until(() => boxes.some(isSent), CONTROL_MS))) {
    const got = `Pressing ${describePress(press)} sends nothing that was typed.`;
    fail({ mistake: pressed && (await isUnwired(ben, pressed)) ? "message-not-sent" : null, got });
  }
  const scores = new Map<Box, number>();
  for (const box of boxes.filter(isSent)) {
    const isEmptied = !(await ben.call("valueAt", box.at));
    const signs = [isEmptied, box.isLarge, await ben.call("isUsable", box.at)];
    const hint = Number(MESSAGE_HINT.test(box.hints)) - Number(isNamed(box));
    scores.set(box, signs.filter(Boolean).length * 2 + hint * 0.9 + boxes.indexOf(box) / 100);
  }
  const [message, ...rest] = [...scores].sort((a, b) => b[1] - a[1]).map(([box]) => box);
  const others = boxes.filter((box) => box !== message);
  const name = rest.find(isNamed) ?? rest.at(-1) ?? others.find(isNamed);
  const needed = others.filter(
    (box) => box !== name && (isSent(box) || box.isRequired || rooms.includes(box)),
  );
  return { message: message.at, name: name?.at, others: needed.map(({ at }) => at), press };
}

/** The likeliest use of the boxes, on a page that is too broken to show it. */
export function guessForm(boxes: Box[], press: Press): PageUse["send"] {
  const name = boxes.length > 1 ? boxes.find(isNamed) : undefined;
  const rest = boxes.filter((box) => box !== name);
  const message = rest.find(({ hints }) => MESSAGE_HINT.test(hints)) ?? rest[rest.length - 1];
  return { message: message.at, name: name?.at, others: [], press };
}

/** Ben's page is open, and has these boxes. */
export async function exchangeBy(
  ben: ChatPage,
  way: Way,
  boxes: Box[],
  press: Press,
): Promise<Exchange> {
  const { app } = ben;
  const send = await formOf(ben, boxes, press);
  const use: PageUse = { ...way, send, transport: "websocket", hasNames: false };
  [app.subject.pages.home.use, ben.use] = [use, use];

  const ana = await open(app, "Ana", "home");
  const sent: WireEvent[] = [];
  for (const text of TEXTS) {
    const sending = (): WireEvent | undefined => ana.sent().findLast(carries(text.split(" ")[0]));
    // A page that loses what comes between its polls, or reloads at each send, is judged for that later.
    await app.wait(POLL_PAUSE_MS);
    await ana.send(text).catch((error) => sending() ?? Promise.reject(error));
    await app.until(sending, CONTROL_MS);
    sent.push(
      sending() ??
        fail({ mistake: null, got: `Pressing ${describePress(press)} works only once.` }),
    );
    await ben.comesToShow(text);
  }
  use.hasNames = ana.sent().some(({ url, body }) => /\bAna\b/.test(`${url} ${body}`));
  if (await ben.comesToShow(TEXTS, 0)) return { use, ana, ben, sent, reader: ben };

  const later = await open(app, "Dee", "home");
  if (await later.comesToShow(TEXTS)) return { use, ana, ben, sent, reader: later };
  const isEchoed = ana.received().some((event) => event.socket && carries(TEXTS[1])(event));
  const reader = isEchoed && (await ana.comesToShow(TEXTS, 0)) ? ana : undefined;
  return { use, ana, ben, sent, reader };
}

/** What became of a message that no page shows. */
export function describeLoss({ ana, sent: [, event] }: Exchange): string {
  const reply = ana.received().find(({ exchange }) => exchange === event.exchange);
  if (event.socket) return `It sends the frame ${excerpt(event.body)}, and no page shows it.`;
  const answer = reply ? `The server answers ${reply.status}` : "The server does not answer";
  return `It sends ${event.method} ${event.url}. ${answer}, and no page shows the message.`;
}

/** Ana's request, if it holds nothing that her page alone could make, and works for somebody else. */
export async function requestIn({ use, ana, ben, sent }: Exchange): Promise<PageUse["request"]> {
  const [, event] = sent;
  const bens = ben.sent().find(carries("Mark"));
  if (!bens || event.socket || event.url.includes("EIO=")) return undefined;
  const [text, name] = [placesOf(event, TEXTS[1]), placesOf(event, "Ana")];
  const rest = [...valuesIn(event)].filter(([place]) => ![...text, ...name].includes(place));
  const isFixed = rest.every(
    ([place, value]) =>
      !HOLDS_A_TIME.test(`${value}`) &&
      [sent[0], bens].every((other) => valuesIn(other).get(place) === value),
  );
  const isSignedIn = headerOf(event, "cookie") || headerOf(event, "authorization");
  if (!isFixed || isSignedIn || text.length === 0 || use.hasNames !== name.length > 0)
    return undefined;
  const request = { event: { ...event }, text, name };
  const outcome = await ana.app.outcome(
    requestFor(ana.app, request, "Foxglove makes three", "Cleo"),
  );
  return outcome?.status === "fulfilled" && outcome.value.ok ? request : undefined;
}
