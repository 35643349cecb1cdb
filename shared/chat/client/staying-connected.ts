// The numbers and types of step 9's two pieces.
import type { Draft } from "./client.ts";

/** The longest wait after the first failure, and the longest wait of all. */
export const FIRST_WAIT_MS = 1000;
export const LONGEST_WAIT_MS = 30_000;
/** A connection that stays open this long has worked. */
export const STEADY_MS = 5000;

export interface Backoff {
  /** A socket has opened. */
  opened(): void;
  /** The socket has closed, or could not be opened. Gives the milliseconds to wait. */
  closed(): number;
}

export const RETRY_MS = 1000;
export const MAX_WAITING = 1000;

export interface Letter extends Draft {
  key: string;
}

/** Makes one try to send a letter. It gives the stored message, or rejects with a `CallError`. */
export type Deliver = (letter: Letter) => Promise<unknown>;

export interface Outbox {
  /** Gives the stored message in the end. It rejects only if the message is refused for good. */
  send(draft: Draft): Promise<unknown>;
}

export { newKey } from "../new-key.ts";

export type { Draft };
