// This file runs in the browser.
import type { CallTools, Handler, Interceptor, Requests } from "../calls/call.ts";
import { CallError } from "../calls/call-error.ts";
import { answer, isReply } from "../calls/json-rpc.ts";
import { LOBBY, type ToPage } from "../calls/messages.ts";
import { isJsonObject, type JsonObject } from "../json.ts";

/** What one step adds to the page. */
export type PageFeature = (client: Client) => void;

export interface Draft extends JsonObject {
  user: string;
  message: string;
  room: string;
}

interface Hooks {
  /** A new socket has been made, and is not open yet. */
  connecting: (() => void)[];
  open: (() => void)[];
  /** The socket has closed, or could not be opened. */
  close: (() => void)[];
  /** Any frame has arrived. */
  heard: (() => void)[];
  /** A `command` frame has arrived, for any room. */
  frame: ((frame: ToPage) => void)[];
}

/** The page's end of the socket. It knows nothing about what the page shows. */
export class Client {
  /** The room that is shown, and how far this page has read in it. A new socket resumes there. */
  room = LOBBY;
  cursor = "";
  readonly hooks: Hooks = { connecting: [], open: [], close: [], heard: [], frame: [] };
  /** What the server can call. */
  readonly methods = new Map<string, (params: JsonObject) => unknown>();

  // A later step may replace each of these two.
  /** What to do when the socket has closed. */
  reconnect = (): void => void setTimeout(() => this.connect(), 2000);
  /** What to do with a message that was typed. It rejects if the message is refused. */
  send = (draft: Draft): Promise<unknown> => this.call("send-message", draft);

  #tools: CallTools;
  #address: string;
  #interceptors: Interceptor[] = [];
  #socket: WebSocket | undefined;
  #requests: Requests | undefined;

  constructor(tools: CallTools, address: string) {
    this.#tools = tools;
    this.#address = address;
  }

  get isOpen(): boolean {
    return this.#requests !== undefined;
  }

  add(...features: PageFeature[]): this {
    for (const feature of features) feature(this);
    return this;
  }

  /** Adds interceptors at the end of the chain, next to the socket. */
  use(...interceptors: Interceptor[]): void {
    this.#interceptors.push(...interceptors);
  }

  /** Calls a method of the server, through the page's chain. */
  async call(method: string, params: JsonObject = {}): Promise<unknown> {
    const request: Handler = (call) => {
      if (!this.#requests) throw new CallError("closed", "The page is not connected.");
      return this.#requests.call(call.method, call.params);
    };
    return this.#tools.chain([...this.#interceptors], request)({ method, params });
  }

  /** Opens a socket, unless there is one. */
  connect(): void {
    if (this.#socket) return;
    const query = new URLSearchParams({ since: this.cursor });
    if (this.room !== LOBBY) query.set("room", this.room);
    const socket = new WebSocket(`${this.#address}?${query}`);
    this.#socket = socket;
    const send = (frame: object): void => socket.send(JSON.stringify(frame));
    socket.onopen = () => {
      this.#requests = this.#tools.createRequests(send);
      for (const hook of this.hooks.open) hook();
    };
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data), send);
    socket.onclose = () => this.drop();
    for (const hook of this.hooks.connecting) hook();
  }

  /** Gives the socket up now. On a dead line, the browser's "close" event can take minutes. */
  drop(): void {
    const [socket, requests] = [this.#socket, this.#requests];
    if (!socket) return;
    this.#socket = this.#requests = undefined;
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    for (const hook of this.hooks.close) hook();
    this.reconnect();
    requests?.close();
  }

  #receive(frame: ToPage | JsonObject, send: (frame: object) => void): void {
    for (const hook of this.hooks.heard) hook();
    if (isCommand(frame)) {
      if ("cursor" in frame && frame.room === this.room) {
        // A visit to a room begins with a fresh history. What comes before is from the last visit.
        if (this.cursor === "" && !(frame.command === "history" && frame.fresh)) return;
        this.cursor = frame.cursor;
      }
      for (const hook of this.hooks.frame) hook(frame);
    } else if (isReply(frame)) {
      this.#requests?.receive(frame);
    } else {
      const replied = answer(frame, (name, params) => {
        const method = this.methods.get(name);
        if (!method) throw new CallError("method-not-found", "The page does not have that method.");
        return method(isJsonObject(params) ? params : {});
      });
      void replied.then((reply) => reply && send(reply));
    }
  }
}

function isCommand(frame: object): frame is ToPage {
  return "command" in frame;
}
