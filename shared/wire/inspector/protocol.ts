// What the wire says to the inspector's page and to the learner's pages, and they to it.
import type { WireEvent } from "../events.ts";

/** What a lane has open: a request with no reply yet, a socket, or a socket that a switch holds. */
export type LineState = "waiting" | "socket" | "held";

export interface Lane {
  id: string;
  name: string;
  /** A page's address, and whether it is still open. */
  path?: string;
  closed?: boolean;
}

export interface Row {
  id: number;
  at: number;
  label: string;
  /** A row with no arrow is a note, such as that a switch was used. */
  arrow?: Pick<WireEvent, "lane" | "direction" | "kind" | "fate" | "bytes"> & {
    /** How long the request had waited for this reply. */
    waitedMs?: number;
  };
  /** What each lane had open just after this row. */
  lines: Record<string, LineState>;
}

export interface Counts {
  requests: number;
  frames: number;
  bytes: number;
}

export interface SwitchStates {
  latencyMs: number;
  hold: "off" | "armed" | "holding";
  fail: boolean;
  failPoll: boolean;
}

export interface View {
  lanes: Lane[];
  rows: Row[];
  counts: Counts;
  switches: SwitchStates;
  /** The row that this inspector has selected, in full. */
  selected?: WireEvent;
}

export type Command =
  | { command: "latency"; ms: number }
  | { command: "select"; id: number }
  | {
      command: "hold" | "release" | "fail" | "spare" | "fail-poll" | "spare-poll" | "cut" | "clear";
    };

/** Something that went wrong in the learner's code. `text` is its cause and line. */
export interface Fault {
  heading: string;
  text: string;
  /** The server has ended, so this stays true until the next save. */
  isDown?: boolean;
}

/** What a learner's page is told. It loads again if `version` is not its own. */
export interface News {
  version: string;
  /** The server's latest fault, or else the page's own. */
  fault?: Fault;
  isOwn?: boolean;
}

/** What a page threw and did not catch. The page says the first two, and the wire knows the rest. */
export interface PageError {
  message: string;
  stack: string;
  path: string;
  html: string;
}

/** The close code that tells a page from an earlier `npm run step` to load again. */
export const STALE = 4000;

/** The header or query name under which a page says which tab it is. The wire takes it off. */
export const TAG = "x-wire-tab";
