import { createServer, type IncomingMessage } from "node:http";
import express, { type Response } from "express";
import type { Call, CallTools, Interceptor, Next } from "../calls/call.ts";
import { CallError } from "../calls/call-error.ts";
import { LOBBY } from "../calls/messages.ts";
import type { JsonObject } from "../json.ts";
import { Audiences } from "./audiences.ts";
import { type Caller, type Connection, deliverOneByOne } from "./connection.ts";
import { Feed } from "./feed.ts";
import { MemoryStore } from "./memory-store.ts";
import { oneOf, type Rule } from "./params.ts";
import type { MessageStore } from "./store.ts";

export interface ServerCall extends Call {
  caller: Caller;
}

export interface ServiceOptions {
  /** The script of the page at /websocket. */
  page: URL;
  store?: MessageStore;
  /** How many messages one history holds. Without it, all of them. */
  pageSize?: number;
}

interface Method {
  rules: Record<string, Rule<unknown>>;
  run(params: JsonObject, caller: Caller): unknown;
}

interface Hooks {
  /** Before each HTTP call and each new socket. It may add to the caller, or throw a `CallError`. */
  admit: ((caller: Caller, request: IncomingMessage) => unknown)[];
  open: ((connection: Connection) => void)[];
  close: ((connection: Connection) => void)[];
  /** Before the port opens, in order. */
  start: (() => unknown)[];
  /** After the last call has ended and the last socket has closed, in reverse order. */
  stop: (() => unknown)[];
}

/** The methods and the chain. Whichever way an action comes in, it becomes one call here. */
export abstract class ServiceCore {
  readonly app = express().disable("x-powered-by");
  readonly server = createServer(this.app);
  readonly tools: CallTools;
  readonly store: MessageStore;
  readonly feed: Feed;
  readonly pageSize: number;
  readonly audiences = new Audiences(this);
  readonly connections = new Set<Connection>();
  readonly methods = new Map<string, Method>();
  readonly hooks: Hooks = { admit: [], open: [], close: [], start: [], stop: [] };
  /** For each long poll that is waiting, a function that ends its wait. */
  readonly waitingPolls = new Set<() => void>();
  readonly callsInFlight = new Set<Promise<unknown>>();
  abstract readonly isStopping: boolean;

  // A later step may replace each of these.
  /** Every frame that the server sends goes through this. */
  deliver = deliverOneByOne;
  /** For one socket. unread-limit.ts has the limit for all of them together. */
  maxUnreadBytes = Infinity;
  hasHeartbeat = false;
  roomRule: Rule<string> = (value, name) => oneOf(LOBBY)(value ?? LOBBY, name);

  #socketsSoFar = 0;
  #interceptors: Interceptor<ServerCall>[] = [];
  #chain: Next<ServerCall> | undefined;

  constructor(tools: CallTools, options: ServiceOptions) {
    this.tools = tools;
    this.store = options.store ?? new MemoryStore();
    this.pageSize = options.pageSize ?? Number.MAX_SAFE_INTEGER;
    this.feed = new Feed(this.store, (news) => this.deliver(this.audiences.of(news.room), news));
  }

  /** Adds interceptors at the end of the chain, next to the method. */
  use(...interceptors: Interceptor<ServerCall>[]): void {
    this.#interceptors.push(...interceptors);
    this.#chain = undefined;
  }

  /** Adds interceptors at the start of the chain, where params have not been checked. */
  useFirst(...interceptors: Interceptor<ServerCall>[]): void {
    this.#interceptors.unshift(...interceptors);
    this.#chain = undefined;
  }

  /** Adds a method, or replaces one. The `validate` interceptor applies its rules. */
  method<Params extends JsonObject>(
    name: string,
    rules: { [Name in keyof Params]: Rule<Params[Name]> },
    run: (params: Params, caller: Caller) => unknown,
  ): void {
    this.methods.set(name, { rules, run });
  }

  find(name: string): Method {
    const method = this.methods.get(name);
    if (method) return method;
    throw new CallError("method-not-found", "The server does not have that method.");
  }

  async call(call: ServerCall): Promise<unknown> {
    this.#refuseIfStopping();
    this.#chain ??= this.tools.chain([...this.#interceptors], ({ method, params, caller }) =>
      this.find(method).run(params, caller),
    );
    const result = this.#chain(call);
    this.callsInFlight.add(result);
    try {
      return await result;
    } finally {
      this.callsInFlight.delete(result);
    }
  }

  /** Finds out who sent a request. Without `response`, it is a request for a socket. */
  async admit(request: IncomingMessage, response?: Response): Promise<Caller> {
    const address = request.socket.remoteAddress ?? "";
    const caller: Caller = response
      ? { transport: "http", id: address, address, response }
      : { transport: "socket", id: `socket ${++this.#socketsSoFar}`, address };
    this.#refuseIfStopping();
    for (const hook of this.hooks.admit) await hook(caller, request);
    this.#refuseIfStopping();
    return caller;
  }

  #refuseIfStopping(): void {
    if (this.isStopping) throw new CallError("unavailable", "The server is shutting down.");
  }
}
