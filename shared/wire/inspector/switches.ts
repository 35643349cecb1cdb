import { headerOf, type WireEvent } from "../events.ts";
import type { Rule } from "../rules.ts";
import type { Wire } from "../wire.ts";
import type { History } from "./history.ts";
import { isPageLoad } from "./lanes.ts";
import type { Command, SwitchStates } from "./protocol.ts";

const LATENCY_LIMIT_MS = 10_000;
const ADDRESSES_LIMIT = 1000;

const isHandshake = ({ kind, socket }: WireEvent): boolean => kind === "request" && socket;
/** What a script or a program asks for. A browser asks for pages and icons by itself. */
const isRequest = (event: WireEvent): boolean =>
  event.kind === "request" &&
  !event.socket &&
  !isPageLoad(event) &&
  (headerOf(event, "sec-fetch-dest") ?? "empty") === "empty";
const isPagesGet = (event: WireEvent): boolean =>
  isRequest(event) && event.method === "GET" && !["curl", "other"].includes(event.lane);

/** The faults that a person can cause by hand. */
export class Switches {
  #latencyMs = 0;
  #latency?: Rule;
  #hold?: Rule;
  #fail?: Rule;
  #failPoll?: Rule;
  /** The addresses that pages have fetched. */
  #fetched = new Set<string>();

  constructor(
    readonly wire: Wire,
    readonly history: History,
  ) {}

  states(): SwitchStates {
    const held = this.#hold?.caught[0];
    const holding = held && this.history.isHeld(held.exchange);
    return {
      latencyMs: this.#latencyMs,
      hold: holding ? "holding" : this.#hold && !held ? "armed" : "off",
      fail: this.#fail?.caught.length === 0,
      failPoll: this.#failPoll?.caught.length === 0,
    };
  }

  /** Call this for each event that has been recorded. */
  notice(event: WireEvent): void {
    if (isPagesGet(event) && this.#fetched.size < ADDRESSES_LIMIT) this.#fetched.add(event.url);
  }

  obey(order: Command): void {
    const { wire, history } = this;
    const { hold, fail, failPoll } = this.states();
    switch (order.command) {
      case "latency":
        this.#setLatency(order.ms);
        return;
      case "hold":
        if (hold === "off") this.#hold = wire.hold(isHandshake, { once: true });
        return;
      case "release":
        if (hold === "holding") history.note("You released the socket.");
        this.#hold?.release();
        this.#hold = undefined;
        return;
      case "fail":
        if (!fail) this.#fail = wire.fail((e) => isRequest(e) && !this.#isPoll(e), { once: true });
        return;
      case "fail-poll":
        if (!failPoll) this.#failPoll = wire.fail((e) => this.#isPoll(e), { once: true });
        return;
      case "spare-poll":
        this.#failPoll?.release();
        this.#failPoll = undefined;
        return;
      case "spare":
        this.#fail?.release();
        this.#fail = undefined;
        return;
      case "cut":
        history.note("You cut every connection.");
        wire.cut();
    }
  }

  turnOff(): void {
    this.obey({ command: "latency", ms: 0 });
    this.obey({ command: "release" });
    this.obey({ command: "spare" });
    this.obey({ command: "spare-poll" });
  }

  /** A poll says how far its page has read, or else asks for the same thing again. */
  #isPoll(event: WireEvent): boolean {
    return isPagesGet(event) && (event.url.includes("?") || this.#fetched.has(event.url));
  }

  #setLatency(ms: number): void {
    if (!Number.isInteger(ms) || ms < 0 || ms > LATENCY_LIMIT_MS || ms === this.#latencyMs) return;
    this.#latency?.release();
    this.#latency = ms > 0 ? this.wire.delay(() => true, ms) : undefined;
    this.#latencyMs = ms;
    this.history.note(ms > 0 ? `Latency is now ${ms} ms each way.` : "Latency is off.");
  }
}
