// What `npm run step` says to the page at /_step, and the page to it.
import type { WireEvent } from "../../wire/events.ts";
import type { Lane, Row } from "../../wire/inspector/protocol.ts";

export type Tab = "lesson" | "chat" | "questions" | "compare" | "steps";

export interface Update {
  /** The page of any other step loads again. */
  step: number;
  /** The markup of each element that has changed, by its id. */
  parts: Record<string, string>;
}

export type Order =
  | { command: "open"; tab: Tab }
  | { command: "hint" }
  | { command: "go"; step: number }
  | { command: "predict"; id: string; choice: string }
  | { command: "tick"; question: number; point: number; covered: boolean };

export interface Drawing {
  lanes: Lane[];
  rows: (Row & { event?: WireEvent })[];
}
