import type { Message } from "../calls/messages.ts";
import type { Bus } from "./events.ts";
import type { Handlers, JobStore } from "./job-store.ts";
import type { Feature } from "./service.ts";

export interface ChatEvents {
  /**
   * Once for each new message, inside its transaction. A job that a listener adds is committed
   * with the message, or neither is. Every other message waits meanwhile, so be quick.
   */
  "message-posted": Message;
}

/** What step 13's `addEffects` is handed. */
export interface EffectTools {
  bus: Bus<ChatEvents>;
  jobs: JobStore;
  handlers: Handlers;
  /** The names that a text mentions with an @. */
  namesIn(text: string): string[];
  /** Tells everyone whom the message with this id mentions. Nobody is told twice. */
  tellMentioned(messageId: unknown): Promise<void>;
  /** Sends what a "send-later" job's data describes. Of all sends with one key, one is stored. */
  send(data: unknown, key?: string): Promise<void>;
}

/** Emits "message-posted". The method that stores a message knows nothing of it. */
export function announcePosts(bus: Bus<ChatEvents>): Feature {
  return ({ store }) => {
    if (!store.beforeCommit) throw new Error("Events need a store that has transactions.");
    store.beforeCommit.added.push((message) => bus.emit("message-posted", message));
  };
}
