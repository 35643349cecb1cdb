// A page's HTTP requests: redirects, cookies and CORS, over its lane on the wire.
import { request as httpRequest, type IncomingMessage } from "node:http";
import type { CookieJar } from "jsdom";
import { MOST_REDIRECTS } from "../limits.ts";
import * as cors from "./cors.ts";
import { asHttp, isLocal, type Network, pathOf, Refusal, reach, slip } from "./reach.ts";
import { fromSite } from "./site.ts";

export interface Outgoing {
  address: URL;
  method: string;
  headers: Headers;
  body?: Uint8Array;
  /** A script is loaded with `navigate`, to which CORS does not apply. */
  mode: RequestMode;
  credentials: RequestCredentials;
  redirect?: RequestRedirect;
  signal?: AbortSignal | null;
  cookies?: CookieJar;
  /** Headers that the browser adds, and that need no preflight. */
  own?: Record<string, string>;
}

export interface Reply {
  url: string;
  type: ResponseType;
  redirected: boolean;
  status: number;
  statusText: string;
  headers: Headers;
  body?: AsyncIterable<Uint8Array>;
}

/** A browser drops these, if a page sets them. */
const FORBIDDEN =
  /^(accept-(charset|encoding)|access-control-request-.*|connection|content-length|cookie|date|expect|host|keep-alive|origin|referer|te|trailer|transfer-encoding|upgrade|user-agent|via|(proxy|sec)-.*)$/;
const REDIRECTS = [301, 302, 303, 307, 308];

/** For each page, what its preflights have come to. Each is asked once. */
const preflights = new WeakMap<Network, Map<string, Promise<string | undefined>>>();

/** A browser trusts localhost with a cookie that is marked `Secure`. */
export function cookieAddress(address: URL): string {
  return asHttp(address).href.replace(/^http:/, isLocal(address) ? "https:" : "http:");
}

/** Gives the reply as soon as its headers have come. It throws where a browser's request fails. */
export async function send(network: Network, request: Outgoing, redirects = 0): Promise<Reply> {
  const { address, method, mode, credentials } = request;
  const file =
    address.protocol === "data:"
      ? await fetch(address)
      : await fromSite(network, new Request(address, { method }));
  if (file) return replyWith(file, address);
  network.asked.push(address.href);

  const { origin } = new URL(network.url);
  const isOwn = (await reach(network, address)) === "own" || mode === "navigate";
  if (!isOwn && mode === "same-origin") throw new Refusal(`${address} is on another origin.`);
  const headers = new Headers([...request.headers].filter(([name]) => !FORBIDDEN.test(name)));
  const hasCredentials = credentials === "include" || (credentials === "same-origin" && isOwn);
  const crossing = !isOwn && mode === "cors" && { origin, method, headers, hasCredentials };
  const blocked = (reply: string, why: string): void => {
    const reason = `The page is on ${origin}, and the reply to ${reply} ${address.pathname} ${why}.`;
    slip(network, "cors-missing", address, reason);
  };
  const notAllowed = crossing && (await preflight(network, address, crossing));
  if (notAllowed) blocked("the preflight OPTIONS", notAllowed);

  const jar = hasCredentials ? request.cookies : undefined;
  const all = new Headers({ ...request.own, ...Object.fromEntries(headers) });
  const cookie = jar?.getCookieStringSync(cookieAddress(address));
  if (cookie) all.set("cookie", cookie);
  if (crossing || !["GET", "HEAD"].includes(method)) all.set("origin", origin);
  const reply = await exchange(network, { ...request, headers: all });
  for (const each of reply.headers.getSetCookie()) {
    jar?.setCookieSync(each, cookieAddress(address), { ignoreError: true });
  }
  reply.headers.delete("set-cookie");

  const unreadable = crossing && cors.whyUnreadable(crossing, reply.headers);
  try {
    // An error page often lacks the headers that the routes have. The fault is then the error.
    if (unreadable && reply.status < 400) blocked(method, unreadable);
    if (unreadable && !network.isLenient) throw new Refusal(`The reply ${unreadable}.`, true);
  } catch (error) {
    reply.body.destroy();
    throw error;
  }

  const location = REDIRECTS.includes(reply.status) && reply.headers.get("location");
  if (location) {
    reply.body.destroy();
    if (request.redirect === "manual") return hidden("opaqueredirect");
    if (request.redirect === "error" || redirects >= MOST_REDIRECTS) {
      throw new Refusal(`${address} redirects.`);
    }
    const next = redirected(request, reply.status, new URL(location, address));
    return { ...(await send(network, next, redirects + 1)), redirected: true };
  }
  if (isOwn) return reply;
  if (crossing) {
    return { ...reply, type: "cors", headers: cors.exposedHeaders(crossing, reply.headers) };
  }
  reply.body.resume();
  return hidden("opaque");
}

function redirected(request: Outgoing, status: number, address: URL): Outgoing {
  const becomesGet = status === 303 || (status < 303 && request.method === "POST");
  if (!becomesGet) return { ...request, address };
  const headers = new Headers([...request.headers].filter(([name]) => !/^content-/.test(name)));
  return { ...request, address, method: "GET", headers, body: undefined };
}

function hidden(type: ResponseType): Reply {
  return { url: "", type, redirected: false, status: 0, statusText: "", headers: new Headers() };
}

function replyWith(file: Response, address: URL): Reply {
  const { status, statusText, headers } = file;
  const body = (file.body ?? undefined) as Reply["body"];
  return { url: address.href, type: "basic", redirected: false, status, statusText, headers, body };
}

/** Asks the server whether the request may be sent, where a browser would. Gives why it may not. */
async function preflight(network: Network, address: URL, request: cors.CrossOrigin) {
  const headers = cors.preflightFor(request);
  if (!headers) return undefined;
  const known = preflights.get(network) ?? new Map<string, Promise<string | undefined>>();
  preflights.set(network, known);
  const key = [address.origin, address.pathname, request.hasCredentials, ...headers].join();
  const answer =
    known.get(key) ??
    exchange(network, { address, method: "OPTIONS", headers }).then(
      (reply) => {
        reply.body.resume();
        return cors.whyNotAllowed(request, reply);
      },
      () => {
        known.delete(key);
        throw new Refusal("The preflight got no reply.");
      },
    );
  known.set(key, answer);
  return answer;
}

/** One request on a connection of its own, so that nothing stays open after it. */
async function exchange(
  network: Network,
  request: Pick<Outgoing, "address" | "method" | "headers" | "body" | "signal">,
): Promise<Reply & { body: IncomingMessage }> {
  const { address, method, body, signal } = request;
  const incoming = await new Promise<IncomingMessage>((resolve, reject) => {
    const lane = { host: "127.0.0.1", port: network.port, agent: false };
    const path = pathOf(address);
    const headers = { host: address.host, accept: "*/*", ...Object.fromEntries(request.headers) };
    const sent = httpRequest({ ...lane, method, path, headers }, resolve).on("error", reject);
    const abort = (): void => void sent.destroy();
    network.open.add(sent);
    signal?.addEventListener("abort", abort);
    sent.once("close", () => {
      network.open.delete(sent);
      signal?.removeEventListener("abort", abort);
    });
    if (body) sent.setHeader("Content-Length", body.length);
    if (signal?.aborted) abort();
    else sent.end(body);
  });
  const { statusCode: status = 0, statusMessage: statusText = "", headersDistinct } = incoming;
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(headersDistinct)) {
    for (const value of values) headers.append(name, value);
  }
  const url = address.href.replace(/#.*/, "");
  return { url, type: "basic", redirected: false, status, statusText, headers, body: incoming };
}
