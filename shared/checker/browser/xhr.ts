import type { DOMWindow } from "jsdom";
import { eventTargetWith } from "./event-target.ts";
import { outgoing, requestFrom, type Send } from "./fetch.ts";
import type { Reply } from "./requests.ts";

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };
const PROGRESS = ["loadstart", "progress", "load", "error", "abort", "timeout", "loadend"];

export function supplyXhr(window: DOMWindow, send: Send): void {
  const Upload = eventTargetWith(window, ...PROGRESS);

  class XMLHttpRequest extends eventTargetWith(window, "readystatechange", ...PROGRESS) {
    readyState = STATES.UNSENT;
    responseType: XMLHttpRequestResponseType = "";
    timeout = 0;
    withCredentials = false;
    readonly upload = new Upload();
    #asked = { method: "GET", url: "", headers: new Headers() };
    /** Set from `send` until the request is over. */
    #running?: AbortController;
    #timer?: number;
    #reply?: Reply;
    #chunks: Uint8Array[] = [];
    #response?: unknown;

    get status(): number {
      return this.#reply?.status ?? 0;
    }

    get statusText(): string {
      return this.#reply?.statusText ?? "";
    }

    get responseURL(): string {
      return this.#reply?.url ?? "";
    }

    get responseText(): string {
      if (!["", "text"].includes(this.responseType)) {
        throw invalidState(`There is no responseText when responseType is ${this.responseType}.`);
      }
      return this.#text();
    }

    get response(): unknown {
      if (["", "text"].includes(this.responseType)) return this.#text();
      if (this.readyState !== STATES.DONE || !this.#reply) return null;
      this.#response ??= this.#parsed();
      return this.#response;
    }

    getResponseHeader(name: string): string | null {
      return this.#reply?.headers.get(name) ?? null;
    }

    getAllResponseHeaders(): string {
      return [...(this.#reply?.headers ?? [])].map((pair) => `${pair.join(": ")}\r\n`).join("");
    }

    overrideMimeType(): void {}

    open(method: string, url: string | URL, isAsync = true): void {
      if (!isAsync) {
        // It is often used inside a try, so it does not count on its error being seen.
        const error = new Error("Not implemented: a synchronous XMLHttpRequest");
        window.console.error(error);
        throw error;
      }
      this.#stop();
      [this.#reply, this.#chunks, this.#response] = [undefined, [], undefined];
      this.#asked = { method, url: String(url), headers: new Headers() };
      this.#become(STATES.OPENED);
    }

    setRequestHeader(name: string, value: string): void {
      this.#expectOpened();
      this.#asked.headers.append(name, value);
    }

    send(given?: BodyInit | null): void {
      this.#expectOpened();
      const { method, url, headers } = this.#asked;
      const body = /^(GET|HEAD)$/i.test(method) ? undefined : given;
      const credentials = this.withCredentials ? "include" : "same-origin";
      const init = { method, headers, body, credentials } as const;
      const request = new Request(...requestFrom(window, url, init));
      this.#running = new AbortController();
      const { signal } = this.#running;
      if (this.timeout) this.#timer = window.setTimeout(() => this.#end("timeout"), this.timeout);
      this.#fire("loadstart");
      this.#receive(request, signal).then(
        () => signal.aborted || this.#end("load"),
        () => signal.aborted || this.#end("error"),
      );
    }

    abort(): void {
      if (this.#running) this.#end("abort");
      if (this.readyState !== STATES.DONE) return;
      [this.readyState, this.#reply, this.#chunks] = [STATES.UNSENT, undefined, []];
    }

    async #receive(request: Request, signal: AbortSignal): Promise<void> {
      const reply = await send({ ...(await outgoing(request)), signal });
      signal.throwIfAborted();
      this.#reply = reply;
      this.#become(STATES.HEADERS_RECEIVED);
      for await (const chunk of reply.body ?? []) {
        signal.throwIfAborted();
        this.#chunks.push(chunk);
        this.#become(STATES.LOADING);
        this.#fire("progress");
      }
    }

    #end(type: string): void {
      this.#stop();
      if (type !== "load") [this.#reply, this.#chunks] = [undefined, []];
      this.#become(STATES.DONE);
      this.#fire(type);
      this.#fire("loadend");
    }

    #stop(): void {
      window.clearTimeout(this.#timer);
      this.#running?.abort();
      this.#running = undefined;
    }

    #become(state: number): void {
      this.readyState = state;
      this.dispatchEvent(new window.Event("readystatechange"));
    }

    #fire(type: string): void {
      const loaded = this.#chunks.reduce((sum, { length }) => sum + length, 0);
      const total = Number(this.getResponseHeader("content-length"));
      const progress = { loaded, total, lengthComputable: total > 0 };
      this.dispatchEvent(new window.ProgressEvent(type, progress));
    }

    #expectOpened(): void {
      if (this.readyState === STATES.OPENED && !this.#running) return;
      throw invalidState("An XMLHttpRequest must be opened, and not yet sent.");
    }

    #text(): string {
      return new TextDecoder().decode(Buffer.concat(this.#chunks));
    }

    #parsed(): unknown {
      const bytes = window.Uint8Array.from(Buffer.concat(this.#chunks));
      const type = this.getResponseHeader("content-type") ?? "";
      if (this.responseType === "arraybuffer") return bytes.buffer;
      if (this.responseType === "blob") return new window.Blob([bytes], { type });
      if (this.responseType === "document") {
        return new window.DOMParser().parseFromString(this.#text(), "text/html");
      }
      try {
        return window.JSON.parse(this.#text());
      } catch {
        return null;
      }
    }
  }

  const invalidState = (message: string): Error =>
    new window.DOMException(message, "InvalidStateError");

  Object.assign(XMLHttpRequest.prototype, STATES);
  Object.assign(window, { XMLHttpRequest: Object.assign(XMLHttpRequest, STATES) });
}
