import type { DOMWindow } from "jsdom";
import { unsafeHeaders } from "./cors.ts";
import { bytesOf } from "./jsdom-internals.ts";
import type { Outgoing, Reply } from "./requests.ts";

/** Sends a request of one page. */
export type Send = (request: Outgoing) => Promise<Reply>;

/** A page's body for a request, as Node's `Request` understands it. */
function nodeBody(window: DOMWindow, body: unknown): BodyInit | null | undefined {
  if (body instanceof window.URLSearchParams) return new URLSearchParams(String(body));
  if (body instanceof window.Blob) return new Blob([bytesOf(body)], { type: body.type });
  if (!(body instanceof window.FormData)) return body as BodyInit;
  const form = new FormData();
  for (const [name, value] of body as unknown as [string, string | File][]) {
    if (typeof value === "string") form.append(name, value);
    else form.append(name, new File([bytesOf(value)], value.name, { type: value.type }));
  }
  return form;
}

/** Node's `Request` for what a page gives, whose address may be relative. */
export function requestFrom(window: DOMWindow, input: RequestInfo | URL, init: RequestInit) {
  const target = input instanceof Request ? input : new URL(String(input), window.document.baseURI);
  const own = { ...init, signal: undefined, body: nodeBody(window, init.body) };
  if (init.mode === "no-cors") {
    // A browser drops, with no word, each header that would need a preflight.
    const headers = new Headers(init.headers);
    for (const name of unsafeHeaders(headers)) headers.delete(name);
    own.headers = headers;
  }
  return [target, own] as const;
}

export async function outgoing(request: Request): Promise<Outgoing> {
  const { method, headers, mode, credentials, redirect } = request;
  const body = request.body ? new Uint8Array(await request.arrayBuffer()) : undefined;
  return { address: new URL(request.url), method, headers, body, mode, credentials, redirect };
}

/** A `Response` whose body grows as the reply comes. `failure` gives what a broken one throws. */
export function responseTo(reply: Reply, failure: (error: unknown) => unknown): Response {
  const { url, type, redirected, status, statusText, headers } = reply;
  let isCancelled = false;
  const body = new ReadableStream<Uint8Array>({
    // All is read at once, since bytes that nobody reads would keep the network from being quiet.
    start(stream) {
      const pass = async (): Promise<void> => {
        for await (const chunk of reply.body ?? []) stream.enqueue(new Uint8Array(chunk));
        stream.close();
      };
      pass().catch(async (error) => isCancelled || stream.error(await failure(error)));
    },
    cancel() {
      isCancelled = true;
      Object(reply.body).destroy?.();
    },
  });
  const isEmpty = [0, 204, 205, 304].includes(status);
  const response = new Response(isEmpty ? null : body, { headers });
  const ok = status >= 200 && status < 300;
  return withFields(response, { url, type, redirected, status, statusText, ok });
}

/** Node's `Response` takes none of these as given, and refuses some statuses. */
function withFields(response: Response, fields: object): Response {
  const clone = (): Response => withFields(Response.prototype.clone.call(response), fields);
  for (const [name, value] of Object.entries({ ...fields, clone })) {
    Object.defineProperty(response, name, { value });
  }
  return response;
}

/** Gives a window `fetch` and `navigator.sendBeacon`. */
export function supplyFetch(window: DOMWindow, send: Send): void {
  const { TypeError: PageTypeError, JSON: pageJson } = window;
  // Node's `Request` does not take a page's signal.
  const signals = new WeakMap<object, AbortSignal | null | undefined>();
  /** A closed page runs no more code. */
  const whileOpen = <T>(value: T): T | Promise<never> =>
    window.document ? value : new Promise(() => {});

  class PageRequest extends Request {
    constructor(input: RequestInfo | URL, init: RequestInit = {}) {
      super(...requestFrom(window, input, init));
      signals.set(this, init.signal ?? signals.get(Object(input)));
    }
  }

  async function fetch(input: RequestInfo | URL, init: RequestInit = {}): Promise<Response> {
    if (!window.document) return new Promise(() => {});
    const request = new PageRequest(input, init);
    const signal = signals.get(request);
    const failure = (): unknown =>
      whileOpen(signal?.aborted ? signal.reason : new PageTypeError("Failed to fetch"));
    const reply = await send({ ...(await outgoing(request)), signal }).catch(async () => {
      throw await failure();
    });
    const response = responseTo(reply, failure);
    // Parsed by the page's own JSON, so that `instanceof Array` holds there.
    const json = async (): Promise<unknown> => pageJson.parse(await response.text());
    return whileOpen(Object.assign(response, { json }));
  }

  window.navigator.sendBeacon = (url, body) => {
    const type = body instanceof window.Blob ? body.type : "";
    const mode = /json/.test(type) ? "cors" : "no-cors";
    fetch(url, { method: "POST", body, mode, credentials: "include" }).catch(() => {});
    return true;
  };
  Object.assign(window, { fetch, Request: PageRequest, Response, Headers });
}
