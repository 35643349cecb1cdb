import type { Message } from "../calls/messages.ts";

export interface Draft {
  room: string;
  user: string;
  message: string;
  authorId?: string;
  /** Of all the drafts that have one key, only the first is stored. */
  key?: string;
}

export interface Change {
  /** Above 0. No change may become readable after one with a higher position. Gaps are fine. */
  position: number;
  kind: "added" | "reacted" | "deleted";
  /** The message as it is now. Its own `position` is that of the change that added it. */
  message: Message;
}

export interface ChangeQuery {
  after: number;
  /** The last position to include. */
  upTo?: number;
  /** Without it, every room. */
  room?: string;
  limit: number;
}

/** For each kind of change, what else is to be done in its transaction. */
export type CommitHooks = Record<Change["kind"], ((message: Message) => Promise<unknown>)[]>;

/** Where messages are kept. It trusts what it is given. A write's promise settles after its commit. */
export interface MessageStore {
  /** Says which list positions count in. It is part of every cursor, so it is safe in an address. */
  readonly id: string;
  /** Only a store with transactions has these. Their writes are committed with the change, or not at all. */
  readonly beforeCommit?: CommitHooks;
  /** Gives the stored message. For a key that it knows, it changes nothing and gives that message. */
  add(draft: Draft): Promise<Message>;
  /** These three give undefined for a message that is unknown or was deleted before. */
  find(id: string): Promise<Message | undefined>;
  react(id: string, reaction: "like" | "dislike"): Promise<Message | undefined>;
  remove(id: string): Promise<Message | undefined>;
  /** The position of the last change, or 0. */
  lastPosition(): Promise<number>;
  /** The first `limit` changes that match, oldest first. */
  changes(query: ChangeQuery): Promise<Change[]>;
  /** A room's last `limit` messages up to a position, oldest first, without the deleted ones. */
  newest(query: { room: string; upTo: number; limit: number }): Promise<Message[]>;
  /** The names of up to `limit` rooms that have a message which is not deleted, in any order. */
  rooms(limit: number): Promise<string[]>;
  /** Calls `wake` whenever there may be new changes. Returns a function that stops that. */
  listen(wake: () => void): () => void;
}
