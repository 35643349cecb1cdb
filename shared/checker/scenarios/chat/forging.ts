// Sends what a page sent, with other values, as anybody could with curl or a socket.
import type { WireEvent } from "../../../wire/events.ts";
import { ACTION_GAP_MS } from "../../limits.ts";
import type { App, ChatPage, Check, PageKind } from "../kit.ts";
import {
  altered,
  fitsAt,
  packetsIn,
  placesOf,
  repeat,
  type Sender,
  STRANGER,
  socketLike,
  valuesIn,
} from "./altering.ts";
import { doorOf, openCaughtUp, startChat, untilConnected } from "./people.ts";
import { expectSent } from "./sending.ts";

export const OWN = "A good one";

export interface Forger {
  app: App;
  /** Her page sent `model`, and sees what comes of the copies. */
  ana: ChatPage;
  /** How much her page had sent before her message. */
  moment: number;
  model: WireEvent;
  hasName: boolean;
  /** `model` with these values, or nothing if it has no place for such a text. */
  copy(text: unknown, name: unknown): WireEvent | undefined;
  /** A server may close a socket that talks nonsense. This opens another, and says if it had to. */
  reconnect(): Promise<boolean>;
  send(event: WireEvent): Promise<{ status: number; text: string } | undefined>;
}

/** A page may give its message a time or an id, which a copy must not share. */
function renewed(model: WireEvent, now: number): WireEvent {
  let event = model;
  for (const [place, value] of valuesIn(model)) {
    const text = `${value}`
      .replace(/\b1\d{12}\b/, `${now}`)
      .replace(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/, new Date(now).toISOString());
    const isId = /^json\.(\w+\.)?(id|(message|msg|temp|local)_?id)$/i.test(place);
    const fresh = isId && text === `${value}` ? text.replace(/.{0,6}$/, `${now}`.slice(-6)) : text;
    if (value && fresh !== `${value}`) {
      event = altered(event, [place], typeof value === "number" ? Number(fresh) : fresh);
    }
  }
  return event;
}

/** With `frameFor`, a page that sends by a request has its copies sent in such a frame. */
export async function startForging(
  check: Check,
  kind: PageKind = "home",
  frameFor?: (name: string, text: string) => string,
): Promise<Forger> {
  const [ana] = await openCaughtUp(await startChat(check), kind, "Ana");
  await untilConnected(ana);
  const moment = ana.sent().length;
  await ana.send(OWN);
  const sent = await expectSent(ana, OWN);
  const model =
    frameFor && !sent.socket ? { ...sent, socket: true, body: frameFor(ana.givenName, OWN) } : sent;
  await ana.comesToShow(OWN);
  if (model.socket || doorOf(model) !== "socket") return forgerOf({ ana, moment }, model);
  const body = packetsIn(model).find((packet) => packet.includes(OWN)) ?? "";
  return forgerOf({ ana, moment }, { ...model, socket: true, body });
}

/** `model` holds `OWN` as its text, and may hold Ana's name. */
export async function forgerOf(
  { ana, moment }: Pick<Forger, "ana" | "moment">,
  model: WireEvent,
): Promise<Forger> {
  const { app } = ana;
  const [texts, names] = [placesOf(model, OWN), placesOf(model, ana.givenName)];
  let socket: Sender | undefined;

  const forger: Forger = {
    app,
    ana,
    moment,
    model,
    hasName: names.length > 0,
    copy(text, name) {
      const fit = (places: string[], value: unknown) => places.every((at) => fitsAt(at, value));
      if (!fit(texts, text) || !fit(names, name)) return undefined;
      const named = altered(renewed(model, app.now + ACTION_GAP_MS), names, name);
      if (texts.length > 0) return altered(named, texts, text);
      const isPlain = model.body.includes(OWN) && typeof text === "string";
      return isPlain ? { ...named, body: named.body.replace(OWN, () => text) } : undefined;
    },
    async reconnect() {
      if (!model.socket || (socket && !socket.closed())) return false;
      socket = await socketLike(ana, "stranger", moment);
      return true;
    },
    async send(event) {
      await app.tick();
      if (socket) return void (await socket.send(event.body));
      const { status, body } = await app.reply(repeat(app, event));
      return { status, text: `${body}` };
    },
  };
  await forger.reconnect();
  return forger;
}

/** Sends a good message, and says whether Ana's page came to show it. */
export async function getsThrough(
  { ana, copy, send }: Forger,
  text: string,
  name = STRANGER,
): Promise<boolean> {
  const event = copy(text, name);
  if (event) await send(event);
  return event !== undefined && ana.comesToShow(text);
}
