import type { WireEvent } from "../events.ts";
import { labelOf } from "./label.ts";
import type { Lanes } from "./lanes.ts";
import { withoutPasswords } from "./passwords.ts";
import type { Counts, LineState, Row, View } from "./protocol.ts";

type Naming = Pick<Lanes, "laneOf" | "isUnclaimed" | "list">;

export const ROWS_LIMIT = 500;
/** A new page has this long to say which tab it is in, before its load shows under "other". */
const CLAIM_MS = 1000;
/** A lane with several things open is drawn as the last of these that it has. */
const RANK: LineState[] = ["waiting", "socket", "held"];

interface Entry {
  id: number;
  at: number;
  event?: WireEvent;
  /** A note's text, or an event's label once it has been worked out. */
  label?: string;
  waitedMs?: number;
  lines: [source: string, state: LineState][];
}

/** The latest traffic, and counts of all of it. Recording is cheap: the work is done in `show`. */
export class History {
  #entries: Entry[] = [];
  #counts: Counts = { requests: 0, frames: 0, bytes: 0 };
  #known = new WeakMap<WireEvent, { entry: Entry; bytes: number }>();
  #open = new Map<number, { source: string; state: LineState; since: number }>();
  #ids = 0;

  /** Takes each event when it is recorded, and again whenever its body has grown. */
  add(event: WireEvent): void {
    const known = this.#known.get(event) ?? { entry: this.#begin(event), bytes: 0 };
    if (event.fate === "passed") this.#counts.bytes += event.bytes - known.bytes;
    known.entry.label = undefined;
    this.#known.set(event, { entry: known.entry, bytes: event.bytes });
  }

  note(label: string): void {
    this.#push({ label });
  }

  clear(): void {
    this.#entries = [];
    this.#counts = { requests: 0, frames: 0, bytes: 0 };
  }

  isHeld(exchange: number): boolean {
    return this.#open.get(exchange)?.state === "held";
  }

  eventOf(id: number): WireEvent | undefined {
    const event = this.#entries.find((entry) => entry.id === id)?.event;
    return event && withoutPasswords(event);
  }

  show(lanes: Naming): Pick<View, "lanes" | "rows" | "counts"> {
    const isEarly = ({ event, at }: Entry) =>
      event && lanes.isUnclaimed(event.lane) && Date.now() - at < CLAIM_MS;
    const rows = this.#entries.filter((entry) => !isEarly(entry)).map((e) => rowOf(e, lanes));
    const used = new Set(rows.flatMap(({ arrow }) => arrow?.lane ?? []));
    return { lanes: lanes.list(used), rows, counts: this.#counts };
  }

  #begin(event: WireEvent): Entry {
    const { exchange, lane: source, kind, fate, status, at } = event;
    const since = this.#open.get(exchange)?.since;
    if (kind === "request" && fate !== "held") this.#counts.requests++;
    if (kind === "frame" && fate === "passed") this.#counts.frames++;

    const state = fate === "held" ? "held" : status === 101 ? "socket" : "waiting";
    const isOver = fate === "failed" || kind === "close" || (status && state === "waiting");
    if (isOver) this.#open.delete(exchange);
    else if (kind !== "frame") this.#open.set(exchange, { source, state, since: at });
    return this.#push({ event, waitedMs: status && since ? at - since : undefined });
  }

  #push(part: Partial<Entry>): Entry {
    const lines = new Map<string, Entry["lines"][number]>();
    for (const { source, state } of this.#open.values()) lines.set(source + state, [source, state]);
    const entry = { id: ++this.#ids, at: Date.now(), lines: [...lines.values()], ...part };
    if (this.#entries.push(entry) > ROWS_LIMIT) this.#entries.shift();
    return entry;
  }
}

function rowOf(entry: Entry, lanes: Naming): Row {
  const { id, at, event, waitedMs } = entry;
  const ranked = entry.lines.toSorted(([, a], [, b]) => RANK.indexOf(a) - RANK.indexOf(b));
  const lines = Object.fromEntries(ranked.map(([source, state]) => [lanes.laneOf(source), state]));
  if (!event) return { id, at, label: entry.label ?? "", lines };
  const { direction, kind, fate, bytes } = event;
  entry.label ??= labelOf(withoutPasswords(event));
  const arrow = { lane: lanes.laneOf(event.lane), direction, kind, fate, bytes, waitedMs };
  return { id, at, label: entry.label, arrow, lines };
}
