// Server-sent events: https://html.spec.whatwg.org/multipage/server-sent-events.html
import type { DOMWindow } from "jsdom";
import { eventTargetWith } from "./event-target.ts";
import type { Send } from "./fetch.ts";
import { Refusal } from "./reach.ts";
import type { Reply } from "./requests.ts";

const STATES = { CONNECTING: 0, OPEN: 1, CLOSED: 2 };
/** Chromium's pause before it connects again, until a server names another. */
const RETRY_MS = 3000;

/** The lines of a stream, which may end in CR, LF or both. One that has no end does not count. */
async function* linesOf(body: Reply["body"]): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let [rest, endedInCr] = ["", false];
  for await (const chunk of body ?? []) {
    const text = decoder.decode(chunk, { stream: true });
    const lines = (rest + (endedInCr ? text.replace(/^\n/, "") : text)).split(/\r\n|\r|\n/);
    [rest, endedInCr] = [lines.pop() ?? "", text.endsWith("\r")];
    yield* lines;
  }
}

export function supplyEventSource(window: DOMWindow, send: Send): void {
  class EventSource extends eventTargetWith(window, "open", "message", "error") {
    readonly url: string;
    readonly withCredentials: boolean;
    readyState = STATES.CONNECTING;
    #closing = new AbortController();
    #lastEventId = "";
    #retryMs = RETRY_MS;
    #timer?: number;

    constructor(url: string | URL, init?: EventSourceInit) {
      super();
      this.url = new URL(String(url), window.document.baseURI).href;
      this.withCredentials = Boolean(init?.withCredentials);
      void this.#connect();
    }

    close(): void {
      this.readyState = STATES.CLOSED;
      window.clearTimeout(this.#timer);
      this.#closing.abort();
    }

    async #connect(): Promise<void> {
      const triesAgain = await this.#listen().catch(
        (error) => !(error instanceof Refusal && error.isCors),
      );
      if (this.readyState === STATES.CLOSED || !window.document) return;
      if (triesAgain) {
        this.readyState = STATES.CONNECTING;
        this.#timer = window.setTimeout(() => this.#connect(), this.#retryMs);
      } else this.close();
      this.dispatchEvent(new window.Event("error"));
    }

    /** Reads one connection to its end. Gives false if the reply is no stream of events. */
    async #listen(): Promise<boolean> {
      const id = Buffer.from(this.#lastEventId).toString("latin1");
      const { signal } = this.#closing;
      const reply = await send({
        address: new URL(this.url),
        method: "GET",
        headers: new Headers({ accept: "text/event-stream" }),
        own: { "cache-control": "no-cache", ...(id && { "last-event-id": id }) },
        mode: "cors",
        credentials: this.withCredentials ? "include" : "same-origin",
        signal,
      });
      const isStream = /^text\/event-stream\s*(;|$)/i.test(reply.headers.get("content-type") ?? "");
      if (reply.status !== 200 || !isStream || signal.aborted) return false;
      this.readyState = STATES.OPEN;
      this.dispatchEvent(new window.Event("open"));
      await this.#read(reply);
      return true;
    }

    async #read({ body, url }: Reply): Promise<void> {
      const { origin } = new URL(url);
      let [type, data, lastEventId] = ["", [] as string[], this.#lastEventId];
      for await (const line of linesOf(body)) {
        if (this.readyState === STATES.CLOSED) return;
        const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
        if (field === "event") type = value;
        if (field === "data") data.push(value);
        if (field === "id" && !value.includes("\0")) lastEventId = value;
        if (field === "retry" && /^\d+$/.test(value)) this.#retryMs = Number(value);
        if (line !== "") continue;
        this.#lastEventId = lastEventId;
        const init = { data: data.join("\n"), lastEventId, origin };
        if (data.length > 0) this.dispatchEvent(new window.MessageEvent(type || "message", init));
        [type, data] = ["", []];
      }
    }
  }

  Object.assign(EventSource.prototype, STATES);
  Object.assign(window, { EventSource: Object.assign(EventSource, STATES) });
}
