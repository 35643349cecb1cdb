import { randomUUID } from "node:crypto";
import { isJsonObject, tooLong } from "../../shared/chat/server.ts";

export interface Message {
  user: string;
  message: string;
  sentAt: string;
}

const messages: Message[] = [];
const listeners = new Set<(message: Message) => void>();

// The list is empty again after a restart, so a cursor also says which run it counts in.
export const run = randomUUID();

/** Stores a message and tells every listener. Returns the reason if it is refused. */
export function addMessage(input: unknown): string | undefined {
  if (!isJsonObject(input) || !isText(input.user) || !isText(input.message)) {
    return "A message needs a user and a message. Both must be text, and not blank.";
  }
  const problem = tooLong(input.user, input.message);
  if (problem) return problem;

  const message = { user: input.user, message: input.message, sentAt: new Date().toISOString() };
  messages.push(message);
  for (const listener of listeners) listener(message);
  return undefined;
}

function isText(value: unknown): value is string {
  return typeof value === "string" && value.trim() !== "";
}

export function currentCursor(): string {
  return `${run}_${messages.length}`;
}

/** What came after the cursor. For any cursor that this run did not make, that is everything. */
export function messagesSince(cursor: unknown): Message[] {
  const [cursorRun, count] = String(cursor).split("_");
  return messages.slice(cursorRun === run ? Number(count) : 0);
}

/** Calls `listener` for each new message. Returns a function that stops that. */
export function listen(listener: (message: Message) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
