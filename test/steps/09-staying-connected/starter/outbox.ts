// This file runs in the browser.
import { isTemporary } from "../../shared/chat/calls/call-error.ts";
import { pause } from "../../shared/chat/chat-parts.ts";
import {
  type Deliver,
  type Draft,
  type Letter,
  MAX_WAITING,
  newKey,
  type Outbox,
  RETRY_MS,
} from "../../shared/chat/client/staying-connected.ts";

/** What you need to remember about a message until it is stored or refused. */
interface Waiting {
  letter: Letter;
  resolve: (stored: unknown) => void;
  reject: (error: unknown) => void;
}

/** Keeps each message until the server has stored it or refused it. `deliver` makes one try. */
export function createOutbox(deliver: Deliver): Outbox {
  const queue: Waiting[] = [];

  function send(draft: Draft): Promise<unknown> {
    // TODO 4: This makes one try. After a temporary error, pause and retry with the same key.
    // TODO 5: Put the message in the queue, and send one at a time, oldest first.
    // TODO 6: Reject at once if MAX_WAITING messages are in the outbox already.
    return deliver({ ...draft, key: newKey() });
  }

  return { send };
}
