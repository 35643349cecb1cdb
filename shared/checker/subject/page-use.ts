// How a chat page is used. The lessons fix this for a step, and a review finds it out by trying.
import type { WireEvent } from "../../wire/events.ts";

export type Transport = "polling" | "websocket" | "event-stream";

export type Reaction = "like" | "dislike";

/**
 * The way to an element, which holds for every copy of the page: through its parents, as in
 * browser/paths.ts, or by what a person would call it.
 */
export type Path = string;

/** `name` is a regular expression, in which case does not count. */
export const boxNamed = (name: string): Path => `box=${name}`;
export const buttonNamed = (name: string): Path => `button=${name}`;

/** A box or a question that asks for a room. Everybody gives the same answer, and so meets. */
export const ROOM = { hint: /room|channel|group|lobby|topic/i, answer: "garden" };

export const REACTION_NAMES = { like: /(?<!dis|un)like|👍/i, dislike: /dislike|👎/i };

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
  /** What the first person presses in its place, to make the room that the others join. */
  creates?: Press;
  /** All of these in words, if a page that lacks one is wrong. */
  required?: string;
}

/** The `index`th number in an element of a message's row. */
export interface CountPlace {
  at: Path;
  index: number;
  /** The element's tag and class, if no other number in a row has them. It may then move. */
  kind?: string;
}

/** A count that is `labelled` is on its button, in an element of that name, or in words. */
export interface Counter {
  button: Path;
  count: CountPlace | "labelled";
}

export interface Reactions {
  /**
   * A message's row is this many levels above its text, or else is the smallest part of the page
   * that has the text and a Like or Dislike button. Paths begin there.
   */
  rowDepth?: number;
  like: Counter;
  dislike?: Counter;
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
  /** Where the page speaks of its connection, of a failed send, and of texts that are not sent yet. */
  notices?: Record<"status" | "warning" | "drafts", Path>;
  /** The classes that tell a name from a text, in a row that is an `li`. */
  rowClasses?: { user: string; text: string };
  /** A request that sends a message, and the places in it for another name and text. */
  request?: { event: WireEvent; name: string[]; text: string[] };
}

/** A fault that a review has already told, and that later checks look past. */
export type Allowance =
  | "no-history"
  | "doubles"
  | "markup"
  | "deaf-between-polls"
  | "after-reload"
  | "counts-after-reload";

/** A button may show only a picture. */
export const describePress = ({ label }: Press): string =>
  label ? `"${label}"` : "a button with no words";
