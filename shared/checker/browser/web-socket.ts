// jsdom's WebSocket opens its connection with `http.request`. Here that leads only to a page's lane.
import http, { type ClientRequest, type RequestOptions } from "node:http";
import https from "node:https";
import { connect, type Socket } from "node:net";
import type { DOMWindow } from "jsdom";
import { cookieJarOf } from "./jsdom-internals.ts";
import { type Network, pathOf, reach } from "./reach.ts";
import { cookieAddress } from "./requests.ts";

interface Handshake {
  address: URL;
  cookie: string;
  connect(): Promise<Socket>;
}

/** By a lane's port, the handshakes that jsdom is yet to send. jsdom is given a number as the path. */
export const hosts = new Map<number, Map<string, Handshake>>();
let socketsMade = 0;

const realRequest = http.request;

function request(options: RequestOptions): ClientRequest {
  const waiting = hosts.get(Number(options.port));
  const handshake = waiting?.get(`${options.path}`);
  waiting?.delete(`${options.path}`);
  const { address, cookie } = handshake ?? {};
  // With no offer of compression, every frame can be read on the wire.
  const own = { cookie, "Sec-WebSocket-Extensions": undefined };
  const headers = Object.entries({ Host: address?.host, ...options.headers, ...own });
  return realRequest({
    path: address && pathOf(address),
    headers: Object.fromEntries(headers.filter(([, value]) => value)),
    createConnection(_options, done: (error: Error | null, socket: Socket) => void) {
      // One that is not known comes from the WebSocket of an iframe.
      const connecting = handshake?.connect() ?? Promise.reject(new Error("Unreachable"));
      connecting.then((socket) => done(null, socket), done as (error: Error) => void);
      return undefined;
    },
  });
}
for (const client of [http, https]) Object.assign(client, { request });

/** `paced` passes on a refusal, at a speed that a page which tries again at once can bear. */
export function supplyWebSocket(
  window: DOMWindow,
  network: Network,
  paced: (error: unknown) => Promise<never>,
): void {
  const waiting = new Map<string, Handshake>();
  hosts.set(network.port, waiting);
  const cookies = cookieJarOf(window);

  window.WebSocket = class WebSocket extends window.WebSocket {
    #url: string;

    constructor(url: string | URL, protocols: string | string[] = []) {
      const address = new URL(String(url), network.url);
      address.protocol = address.protocol.replace(/^http/, "ws");
      network.asked.push(address.href);
      if (!/^wss?:$/.test(address.protocol)) {
        const message = `A WebSocket's address must begin with ws or wss, and is ${address}`;
        throw new window.DOMException(message, "SyntaxError");
      }
      const path = `/${++socketsMade}`;
      super(`ws://127.0.0.1:${network.port}${path}`, protocols);
      this.#url = address.href;
      waiting.set(path, {
        address,
        cookie: cookies.getCookieStringSync(cookieAddress(address)),
        async connect() {
          await reach(network, address).catch(paced);
          return connect({ host: "127.0.0.1", port: network.port });
        },
      });
    }

    override get url(): string {
      return this.#url;
    }
  };
}
