import { randomUUID } from "node:crypto";
import { isJsonObject, tooLong } from "../../shared/chat/server.ts";

export interface Message {
  id: string;
  user: string;
  message: string;
  sentAt: string;
  likes: number;
  dislikes: number;
}

export interface Refusal {
  status: number;
  reason: string;
}

type Listener = (message: Message, change: "added" | "reacted") => void;

const messages = new Map<string, Message>();
/** A message is put here when it is added, and again for each reaction. Cursors count in this. */
const changes: Message[] = [];
const listeners = new Set<Listener>();

// The list is empty again after a restart, so a cursor also says which run it counts in.
export const run = randomUUID();

/** Stores a message and tells every listener. Returns a refusal if it will not. */
export function addMessage(input: unknown): Refusal | undefined {
  if (!isJsonObject(input) || !isText(input.user) || !isText(input.message)) {
    const reason = "A message needs a user and a message. Both must be text, and not blank.";
    return { status: 400, reason };
  }
  const problem = tooLong(input.user, input.message);
  if (problem) return { status: 400, reason: problem };

  const message = {
    id: randomUUID(),
    user: input.user,
    message: input.message,
    sentAt: new Date().toISOString(),
    likes: 0,
    dislikes: 0,
  };
  messages.set(message.id, message);
  announce(message, "added");
  return undefined;
}

/** Counts a like or a dislike and tells every listener. Returns a refusal if it will not. */
export function addReaction(input: unknown): Refusal | undefined {
  if (!isJsonObject(input) || !isText(input.id)) {
    return { status: 400, reason: "A reaction needs the id of a message." };
  }
  if (input.reaction !== "like" && input.reaction !== "dislike") {
    return { status: 400, reason: 'A reaction is "like" or "dislike".' };
  }
  const message = messages.get(input.id);
  if (!message) return { status: 404, reason: "No message has that id." };

  if (input.reaction === "like") message.likes += 1;
  else message.dislikes += 1;
  announce(message, "reacted");
  return undefined;
}

function announce(message: Message, change: "added" | "reacted"): void {
  changes.push(message);
  for (const listener of listeners) listener(message, change);
}

function isText(value: unknown): value is string {
  return typeof value === "string" && value.trim() !== "";
}

export function currentCursor(): string {
  return `${run}_${changes.length}`;
}

/** What was added or changed after the cursor. For one that this run did not make, everything. */
export function messagesSince(cursor: unknown): Message[] {
  const [cursorRun, count] = String(cursor).split("_");
  return [...new Set(changes.slice(cursorRun === run ? Number(count) : 0))];
}

/** Calls `listener` for each change. Returns a function that stops that. */
export function listen(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
