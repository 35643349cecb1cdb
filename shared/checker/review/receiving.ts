// How messages come to a page, and to which of its lists.
import { headerOf, type WireEvent } from "../../wire/events.ts";
import type { ChatPage } from "../page/chat-page.ts";
import { carries } from "../scenarios/chat/people.ts";
import type { Path, Transport } from "../subject/page-use.ts";
import { type Exchange, TEXTS } from "./sending.ts";

export interface List {
  at: Path;
  transport: Transport;
}

const isStream = (event: WireEvent): boolean =>
  Boolean(headerOf(event, "content-type")?.includes("event-stream"));
const isOnSocket = ({ socket, url }: WireEvent): boolean => socket || url.includes("EIO=");
const isPoll = (event: WireEvent): boolean => !isOnSocket(event) && !isStream(event);

function lineOf(page: ChatPage): Transport | undefined {
  if (page.traffic().some(isOnSocket)) return "websocket";
  return page.traffic().some(isStream) ? "event-stream" : undefined;
}

/** Each list that shows Ana's messages, the nearest to her button first. */
export async function listsIn({ use, ana, ben, reader = ben }: Exchange): Promise<List[]> {
  const { app } = ana;
  const line = lineOf(ben);
  const isPolled = (): boolean =>
    ben.received().some((event) => isPoll(event) && carries(TEXTS[1])(event));
  // A list that polls is slower than one with a socket.
  if (line && ben.sent().some((each) => isPoll(each) && each.method === "GET")) {
    await app.until(isPolled);
  }
  const found = await reader.call("listsWith", TEXTS, use.send.press.at);
  const lists = found.length > 0 ? found : [""];
  if (!line || !isPolled()) return lists.map((at) => ({ at, transport: line ?? "polling" }));

  // The page has both. A list that polls gets a message while nothing else reaches the page.
  const text = "Harebell comes late";
  const held = app.wire.hold((event) => event.lane === ben.name && event.socket);
  await ana.send(text);
  await ben.comesToShow(text);
  const shown = await Promise.all(lists.map((at) => ben.call("textAt", at)));
  held.release();
  await app.settle();
  const isPushed = ben.received().some((event) => !isPoll(event) && carries(text)(event));
  // With one list, polling is only what the page falls back on.
  const polls = (i: number): boolean => shown[i].includes(text) && (lists.length > 1 || !isPushed);
  return lists.map((at, i) => ({ at, transport: polls(i) ? "polling" : line }));
}
