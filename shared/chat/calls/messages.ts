// What the server tells a page about messages.
import type { PresenceFrame } from "./rooms.ts";

export const LOBBY = "lobby";
/** How many messages one page of history holds, from step 12 on. */
export const PAGE_SIZE = 100;

export interface Message {
  id: string;
  room: string;
  /** Its place in the order of all messages. A later message has a higher one. */
  position: number;
  user: string;
  message: string;
  sentAt: string;
  likes: number;
  dislikes: number;
  /** The account that wrote it. A guest's message has none. */
  authorId?: string;
  /** A deleted message keeps its place, and its text is empty. */
  deleted?: true;
}

export interface History {
  room: string;
  /** It changes only when the messages are lost. Part one's pages then empty their lists. */
  run: string;
  cursor: string;
  messages: Message[];
  /** True if no cursor was given, or one that this chat does not know. */
  fresh: boolean;
  /** True if asking again with `cursor` gives more at once. */
  more: boolean;
}

export type News = { room: string; cursor: string } & (
  | { command: "new-message"; message: Message }
  | { command: "reactions"; id: string; likes: number; dislikes: number }
  | { command: "deleted"; id: string }
);

export type ToPage =
  ({ command: "history" } & History) | News | PresenceFrame | { command: "error"; error: string };
