// The chat's memory. It knows nothing of HTTP, so step 3's sockets can use it too.
import { isJsonObject, tooLong } from "../../shared/chat/server.ts";

export interface Message {
  user: string;
  message: string;
  sentAt: string;
}

const messages: Message[] = [];
const listeners = new Set<(message: Message) => void>();

/** Stores a message and tells every listener. Returns the reason if it is refused. */
export function addMessage(input: unknown): string | undefined {
  // TODO 2: refuse the input unless its `user` and `message` are both text that is not blank.
  // Anyone can send anything here. Otherwise store it with the time, and call each listener.
  return undefined;
}

// TODO 3: let the server ask for the messages that came after a cursor, and for the newest cursor.

/** Calls `listener` for each new message. Returns a function that stops that. */
export function listen(listener: (message: Message) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
