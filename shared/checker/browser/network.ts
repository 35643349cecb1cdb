// A page believes that it talks to `localhost:3000`. Its traffic goes to its lane on the wire.

import http, { type ClientRequest, type IncomingMessage, type RequestOptions } from "node:http";
import { buffer } from "node:stream/consumers";
import type { DOMWindow } from "jsdom";
import { fromSite } from "./site.ts";
import { UNREACHABLE } from "./unreachable.ts";

/** Something that a page asked for, and that a browser at the reviewer's desk would not get. */
export interface Slip {
  mistake: "cors-missing" | "wrong-port" | "deployed-address";
  address: string;
  /** Why, as a sentence. */
  reason: string;
}

export interface Network {
  /** The ports of localhost on which the app's servers listen. */
  ports: number[];
  /** The folder that a file server has at the page's origin, if no server of the app is there. */
  site?: string;
  /** A slip is noted, and the traffic then goes to the app's own server all the same. */
  isLenient: boolean;
  slips: Slip[];
  /** The address in the page's address bar. */
  url: string;
  /** The port of the page's lane on the wire. */
  port: number;
  /** Every address that the page has asked for, as it wrote it. */
  asked: string[];
  /** Its requests that are not over, to be dropped when the page closes. */
  open: Set<ClientRequest>;
}

/** The `Host` that each lane's sockets should name, since jsdom would name the lane's port. */
export const hosts = new Map<number, string>();
const realRequest = http.request;
Object.assign(http, {
  request(options: RequestOptions) {
    const host = hosts.get(Number(options.port));
    return realRequest({ ...options, headers: { Host: host, ...options.headers } });
  },
});

/** Only the learner's own server can be reached. Any other address fails as if offline. */
function isOwnServer(address: URL, network: Network): boolean {
  const page = new URL(network.url);
  if (address.hostname === page.hostname && address.port === page.port) return true;
  return ["localhost", "127.0.0.1"].includes(address.hostname) && address.port !== "";
}

/** One request on a connection of its own, so that nothing stays open after it. */
export async function download(
  network: Network,
  request: Request,
  signal?: AbortSignal | null,
): Promise<Response> {
  const address = new URL(request.url);
  const file = await fromSite(network, request);
  if (file) return file;
  network.asked.push(address.href);
  if (!network.isLenient && !isOwnServer(address, network))
    throw new Error(`${address.host} cannot be reached`);
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    const options = { host: "127.0.0.1", port: network.port, agent: false, method: request.method };
    const path = address.pathname + address.search;
    const headers = { host: address.host, ...Object.fromEntries(request.headers) };
    const sent = realRequest({ ...options, path, headers }, resolve).on("error", reject);
    network.open.add(sent.once("close", () => network.open.delete(sent)));
    signal?.addEventListener("abort", () => sent.destroy(), { once: true });
    if (signal?.aborted) sent.destroy();
    else sent.end(body);
  });
  const { statusCode: status = 0, statusMessage: statusText } = reply;
  const bytes = new Uint8Array(await buffer(reply));
  if (reply.headers.location && [301, 302, 303, 307, 308].includes(status)) {
    const next = new URL(reply.headers.location, address);
    const same = status > 303 ? { method: request.method, headers: request.headers, body } : {};
    return download(network, new Request(next, same), signal);
  }
  const headers = Object.entries(reply.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  const empty = [204, 205, 304].includes(status);
  const response = new Response(empty ? null : bytes, { status, statusText, headers });
  return Object.defineProperty(response, "url", { value: address.href });
}

/** Gives a window `fetch`, and points its `WebSocket` at its lane. */
export function connectWindow(window: DOMWindow, network: Network): void {
  hosts.set(network.port, new URL(network.url).host);
  const { TypeError: PageTypeError, JSON: pageJson, FormData: PageFormData, document } = window;

  function nodeBody(body: unknown): BodyInit | null | undefined {
    if (body instanceof window.URLSearchParams) return new URLSearchParams(String(body));
    if (!(body instanceof PageFormData)) return body as BodyInit;
    const form = new FormData();
    for (const [name, value] of body as unknown as [string, string][]) form.append(name, value);
    return form;
  }

  class PageRequest extends Request {
    constructor(input: RequestInfo | URL, init: RequestInit = {}) {
      const target = input instanceof Request ? input : new URL(String(input), network.url);
      super(target, { ...init, signal: undefined, body: nodeBody(init.body) });
    }
  }

  async function fetch(input: RequestInfo | URL, init: RequestInit = {}): Promise<Response> {
    const request = new PageRequest(input, init);
    if (request.method !== "GET") request.headers.set("origin", new URL(network.url).origin);
    if (document.cookie) request.headers.set("cookie", document.cookie);
    const response = await download(network, request, init.signal).catch(() => {
      throw init.signal?.aborted ? init.signal.reason : new PageTypeError("Failed to fetch");
    });
    // A closed page runs no more code.
    if (!window.document) await new Promise(() => {});
    for (const cookie of response.headers.getSetCookie()) {
      Reflect.set(document, "cookie", cookie.replace(/;\s*httponly/i, ""));
    }
    // Parsed by the page's own JSON, so that `instanceof Array` holds there.
    return Object.assign(response, { json: async () => pageJson.parse(await response.text()) });
  }

  class WebSocket extends window.WebSocket {
    #url: string;

    constructor(url: string | URL, protocols: string | string[] = []) {
      const address = new URL(String(url), network.url);
      address.protocol = address.protocol.replace(/^http/, "ws");
      network.asked.push(address.href);
      const secure = network.url.startsWith("https:");
      const reachable =
        network.isLenient ||
        (isOwnServer(address, network) && secure === (address.protocol === "wss:"));
      const path = reachable ? address.pathname + address.search : UNREACHABLE;
      super(`ws://127.0.0.1:${network.port}${path}`, protocols);
      this.#url = address.href;
    }

    override get url(): string {
      return this.#url;
    }
  }

  const quietFetch: typeof fetch = (input, init) =>
    fetch(input, init).catch((error) =>
      window.document ? Promise.reject(error) : new Promise(() => {}),
    );
  Object.assign(window, { fetch: quietFetch, WebSocket, Request: PageRequest, Response, Headers });
}
