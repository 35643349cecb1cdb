// To test a server's guards in a protocol that the learner designed, a check alters what the
// learner's own page sent, and sends it again.
import request from "supertest";
import { headerOf, type WireEvent } from "../../../wire/events.ts";
import { type ChatPage, openSocket, type RawSocket } from "../kit.ts";

/** Every value that a request or frame carries, by where it is: in the address, or in the JSON. */
export function valuesIn(event: WireEvent): Map<string, unknown> {
  const values = new Map<string, unknown>();
  rebuild(event, (place, value) => values.set(place, value) && value);
  return values;
}

/** The same request or frame, with the value at each of `places` replaced. */
export function altered(event: WireEvent, places: string[], value: unknown): WireEvent {
  return rebuild(event, (place, old) => (places.includes(place) ? value : old));
}

function rebuild(event: WireEvent, change: (place: string, value: unknown) => unknown): WireEvent {
  const walk = (value: unknown, place: string): unknown => {
    if (typeof value !== "object" || value === null) return change(place, value);
    const entries = Object.entries(value).map(([key, each]) => [
      key,
      walk(each, `${place}.${key}`),
    ]);
    return Array.isArray(value) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
  };
  let part = 0;
  const url = event.socket
    ? event.url
    : event.url.replace(/[^/?&=]+/g, (text) => `${change(`url.${part++}`, text)}`);
  try {
    return { ...event, url, body: JSON.stringify(walk(JSON.parse(event.body), "json")) };
  } catch {
    return { ...event, url };
  }
}

/** A socket like the page's own, which has said what the page said before `moment`, such as its name. */
export async function socketLike(
  page: ChatPage,
  lane: string,
  moment = page.sent().length,
): Promise<RawSocket> {
  const earlier = page
    .sent()
    .slice(0, moment)
    .filter(({ socket }) => socket);
  const socket = await openSocket(
    page.app,
    lane,
    earlier.find(({ kind }) => kind === "request"),
  );
  for (const { frameType, body } of earlier) if (frameType === "text") await socket.send(body);
  return socket;
}

/** Sends a request again, and gives its status. */
export async function sendAgain(page: ChatPage, event: WireEvent): Promise<number> {
  const again = new request.Test(page.app.url, event.method, event.url).responseType("blob");
  if (event.body) again.type(headerOf(event, "content-type") ?? "text").send(event.body);
  return (await page.app.reply(again)).status;
}
