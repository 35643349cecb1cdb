// To test a server's guards in a protocol that the learner designed, a check alters what the
// learner's own page sent, and sends it again.
import request from "supertest";
import { headerOf, isForm, pairsOf, type WireEvent } from "../../../wire/events.ts";
import { type App, type ChatPage, openSocket, type RawSocket } from "../kit.ts";

export type Sender = Pick<RawSocket, "send" | "closed" | "close">;

export const STRANGER = "Zed";
export const TOO_LONG = "Far too long. ".repeat(500);
/** Socket.IO puts digits before its JSON. */
const PACKET_TYPE = /^4\d+(?=[[{])/;

/** Every value that a request or frame carries, by where it is: the address, JSON or a form. */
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
    const [prefix] = PACKET_TYPE.exec(event.body) ?? [""];
    const json = walk(JSON.parse(event.body.slice(prefix.length)), "json");
    return { ...event, url, body: prefix + JSON.stringify(json) };
  } catch {
    if (!isForm(event)) return { ...event, url };
    const fields = [...new URLSearchParams(event.body)].flatMap(([key, old]) => {
      const value = change(`form.${key}`, old);
      return value === undefined ? [] : [[key, `${value}`]];
    });
    return { ...event, url, body: `${new URLSearchParams(fields)}` };
  }
}

type Fields = Record<string, unknown>;

const holds = (value: unknown, text: string): value is Fields =>
  !Array.isArray(value) && Object.values(Object(value)).includes(text);

/** The JSON object that has `text` as a value, in the last of these events that has one. */
export function objectWith(text: string, events: WireEvent[]): Fields | undefined {
  let found: Fields | undefined;
  // An event stream has a word before each object, and Socket.IO has digits.
  for (const [json] of events.flatMap(({ body }) => [...body.matchAll(/[[{].*/g)])) {
    try {
      JSON.parse(json, (_, value) => {
        if (holds(value, text)) found = value;
        return value;
      });
    } catch {}
  }
  return found;
}

/** The same request or frame, with more fields in the object that `objectWith` finds in it. */
export function extended(event: WireEvent, text: string, fields: Fields): WireEvent {
  const [prefix] = PACKET_TYPE.exec(event.body) ?? [""];
  const json = JSON.parse(event.body.slice(prefix.length), (_, value) =>
    holds(value, text) ? { ...value, ...fields } : value,
  );
  return { ...event, body: prefix + JSON.stringify(json) };
}

/** Socket.IO's polls carry several packets: since version 3 apart, and before that with lengths. */
export function packetsIn({ socket, body }: Pick<WireEvent, "socket" | "body">): string[] {
  const [head, length] = (!socket && /^(\d+):/.exec(body)) || [];
  if (!head) return body.split("\x1e");
  const end = head.length + Number(length);
  return [body.slice(head.length, end), ...packetsIn({ socket, body: body.slice(end) })];
}

/** Whether a value can stand at this place as it is. An address or a form holds only text. */
export const fitsAt = (place: string, value: unknown): boolean =>
  place.startsWith("json") ||
  (place.startsWith("form") && value === undefined) ||
  (typeof value === "string" && (place.startsWith("form") || /^\w+$/.test(value)));

/** Socket.IO's way where it gives no socket: a GET gives a session, and each packet is a POST. */
async function openByPolls(app: App, first: WireEvent): Promise<Sender> {
  const [, sid] = /"sid":"([^"]+)"/.exec(`${(await app.reply(repeat(app, first))).body}`) ?? [];
  let status = 200;
  return {
    async send(packet) {
      const body = first.url.includes("EIO=3") ? `${packet.length}:${packet}` : `${packet}`;
      const url = `${first.url}&sid=${sid}`;
      ({ status } = await app.reply(repeat(app, { ...first, method: "POST", url, body })));
      await app.settle();
    },
    closed: () => status !== 200,
    async close() {},
  };
}

/** A socket like the page's own, which has said what the page said before `moment`, such as its name. */
export async function socketLike(
  page: ChatPage,
  lane: string,
  moment = page.sent().length,
): Promise<Sender> {
  const earlier = page.sent().slice(0, moment);
  // A chat may refuse a name that is taken.
  const renamed = (text: string): string => text.replaceAll(page.givenName, STRANGER);
  const handshake = earlier.find(({ socket, kind }) => socket && kind === "request");
  const isSocketIo = handshake?.url.includes("EIO=");
  const url = renamed(handshake?.url ?? "/");
  const like = handshake && { ...handshake, url: isSocketIo ? url.replace(/&sid=[^&]*/, "") : url };
  const opened = await openSocket(page.app, lane, like);
  const first = earlier.find(({ socket, url }) => !socket && url.includes("EIO="));
  const isPolled = first && opened.status !== 101;
  const socket = isPolled
    ? await openByPolls(page.app, { ...first, url: renamed(first.url) })
    : opened;
  // Socket.IO says its first words by POST, several at once. The rest is about that one connection.
  const said =
    isSocketIo || first
      ? new Set(earlier.flatMap(packetsIn).filter((packet) => packet.startsWith("4")))
      : earlier.filter(({ frameType }) => frameType === "text").map(({ body }) => body);
  for (const frame of said) await socket.send(renamed(frame));
  return socket;
}

/** Where a request or frame has just this value. */
export const placesOf = (event: WireEvent, value: string): string[] =>
  [...valuesIn(event)].filter(([, each]) => each === value).map(([place]) => place);

/** A page's request again, with its own headers, from another lane. */
export function repeat(app: App, event: WireEvent): request.Test {
  const again = new request.Test(app.url, event.method, event.url).responseType("blob");
  const headers = pairsOf(event.headers).filter(
    ([name]) => !/^(content-length|connection)$/i.test(name),
  );
  again.set(Object.fromEntries(headers));
  return event.body
    ? again.type(headerOf(event, "content-type") ?? "text").send(event.body)
    : again;
}

/** Sends a request again, and gives its status. */
export async function sendAgain({ app }: ChatPage, event: WireEvent): Promise<number> {
  return (await app.reply(repeat(app, event))).status;
}
