import { CallError } from "../calls/call-error.ts";
import { MAX_BODY_BYTES, MAX_MESSAGE_LENGTH, MAX_NAME_LENGTH } from "../limits.ts";
import type { ServiceCore } from "./core.ts";
import { cursor, oneOf, optional, type Rule, text } from "./params.ts";

export const MAX_KEY_LENGTH = 100;

export const noSuchMessage = (): CallError => new CallError("not-found", "No message has that id.");

/** What the chat can do. No method knows whether HTTP or a socket brought the call. */
export function chatMethods(service: ServiceCore): void {
  const { store, feed } = service;
  const room: Rule<string> = (value, name) => service.roomRule(value, name);
  const [user, message] = [text(MAX_NAME_LENGTH), text(MAX_MESSAGE_LENGTH)];
  const key = optional(text(MAX_KEY_LENGTH));

  service.method("send-message", { user, message, key, room }, (params, { accountId }) => {
    const { user, message, room } = params;
    // A key counts for one sender in one room, so nobody can fetch or block another's message.
    const key = params.key && JSON.stringify([room, accountId ?? null, user, params.key]);
    return store.add({ room, user, message, key, ...(accountId && { authorId: accountId }) });
  });

  const reaction = oneOf("like", "dislike");
  service.method("react", { id: text(MAX_BODY_BYTES), reaction }, async ({ id, reaction }) => {
    const changed = await store.react(id, reaction);
    if (!changed) throw noSuchMessage();
    return changed;
  });

  service.method("history", { since: cursor, room }, async ({ since, room }) => {
    await feed.catchUp();
    return feed.history(room, since, feed.position, service.pageSize);
  });

  // The server makes this call itself for each new socket.
  service.method("join", { room, since: cursor }, ({ room, since }, { connection }) => {
    if (!connection) throw new CallError("invalid-request", "Only a socket can join.");
    return service.audiences.add(connection, room, since);
  });
}
