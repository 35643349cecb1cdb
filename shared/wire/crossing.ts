import type { IncomingMessage, ServerResponse } from "node:http";
import type { Transform } from "node:stream";
import type { Direction, WireEvent } from "./events.ts";
import type { Decision } from "./rules.ts";

export interface Amendment {
  headers: string[];
  body: Transform;
}

/** One exchange's view of the wire, for the code that relays it. */
export interface Crossing {
  target(): number | undefined | Promise<number | undefined>;
  event(kind: WireEvent["kind"], direction: Direction, more: Partial<WireEvent>): WireEvent;
  decide(event: WireEvent): Promise<Decision>;
  record(event: WireEvent, fate: WireEvent["fate"]): void;
  grew(event: WireEvent): void;
  /** The connection ended. `direction` points away from the side that ended it. */
  closed(direction: Direction): void;
  /** Breaks the page's connection. */
  hangUp(): void;
  unreachable(req: IncomingMessage, res: ServerResponse): boolean;
  amend(req: IncomingMessage, reply: IncomingMessage): Amendment | undefined;
}
