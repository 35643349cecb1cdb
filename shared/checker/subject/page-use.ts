// How a page of an app's own shape is used. A review finds all of this out by trying.
import type { WireEvent } from "../../wire/events.ts";

export type Transport = "polling" | "websocket" | "event-stream";

/** The way to an element, which holds for every copy of the page. See browser/paths.ts. */
export type Path = string;

/** A click on an element, or Enter in a box. */
export interface Press {
  at: Path;
  isEnter?: boolean;
  /** What a person would call it. */
  label: string;
}

/** The boxes that are filled in before a press. `others` get a word that suits any of them. */
export interface Form {
  name?: Path;
  others: Path[];
  press: Press;
}

/** The `index`th number in an element of a message's row. */
export interface CountPlace {
  at: Path;
  index: number;
  /** The element's tag and class, if no other number in a row has them. It may then move. */
  kind?: string;
}

export interface Reactions {
  /** A message's row is this many levels above its text. Paths begin there. */
  rowDepth: number;
  like: { button: Path; count: CountPlace };
  dislike?: { button: Path; count: CountPlace };
  /** It has a second button, whose count cannot be told from the first one's. */
  hasUnreadDislike?: boolean;
}

export interface PageUse {
  transport: Transport;
  /** The option of a `select` that is chosen first of all. */
  choice?: { at: Path; index: number; label: string };
  /** What comes before the chat: a join screen, or a Connect button. */
  join?: Form;
  send: Form & { message: Path };
  /** The person's name reaches the server: from a box, a join screen or `prompt`. */
  hasNames: boolean;
  /** On a page that shows two chats, the element that holds this one's messages. */
  list?: Path;
  reactions?: Reactions;
  /** A request that the page once sent, if others' messages can be that request with other text. */
  request?: { event: WireEvent; name: string[]; text: string[] };
}

/** A fault that a review has already told, and that later checks look past. */
export type Allowance = "no-history" | "doubles" | "markup" | "counts-after-reload";

/** A button may show only a picture. */
export const describePress = ({ label }: Press): string =>
  label ? `"${label}"` : "a button with no words";
