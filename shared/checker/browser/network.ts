// A page believes that it talks to `localhost:3000`. Its traffic goes to its lane on the wire.

import type { DOMWindow } from "jsdom";
import { BURST_LIMIT, BURST_PAUSE_MS } from "../limits.ts";
import { supplyEventSource } from "./event-source.ts";
import { outgoing, responseTo, type Send, supplyFetch } from "./fetch.ts";
import { cookieJarOf, disableOwnXhr } from "./jsdom-internals.ts";
import { type Network, Refusal } from "./reach.ts";
import { send } from "./requests.ts";
import { supplyWebSocket } from "./web-socket.ts";
import { supplyXhr } from "./xhr.ts";

export type { Network, Slip } from "./reach.ts";
export { hosts } from "./web-socket.ts";

/** Loads a part of a page, such as a script. */
export async function download(network: Network, request: Request): Promise<Response> {
  const reply = await send(network, { ...(await outgoing(request)), mode: "navigate" });
  return responseTo(reply, (error) => error);
}

/** Gives a window every way to talk to a server. */
export function connectWindow(window: DOMWindow, network: Network): void {
  let refusals = 0;
  /** A refusal takes no time, so a page that tries again at once would never let anything else run. */
  async function paced(error: unknown): Promise<never> {
    if (error instanceof Refusal && ++refusals > BURST_LIMIT.request) {
      await new Promise((resolve) => window.setTimeout(resolve, BURST_PAUSE_MS));
    }
    throw error;
  }
  const cookies = cookieJarOf(window);
  const sendOwn: Send = (request) => send(network, { ...request, cookies }).catch(paced);

  disableOwnXhr(window);
  supplyFetch(window, sendOwn);
  supplyXhr(window, sendOwn);
  supplyEventSource(window, sendOwn);
  supplyWebSocket(window, network, paced);
}
