import { MAX_BODY_BYTES } from "../limits.ts";
import { type AccountStore, nameKey } from "./account-store.ts";
import type { MentionStore } from "./mention-store.ts";
import { text } from "./params.ts";
import { accountIdOf } from "./send-later.ts";
import type { Service } from "./service.ts";

/** What a phone types for `"`, in one language or another. */
const QUOTES = '"“”„‟«»「」『』＂״';
const QUOTED = `"([^"@]+)"|[${QUOTES}]([^${QUOTES}@]+)[${QUOTES}]`;
/** `@Ana`, or `@"Ana Lima"`. The @ in an email address is no mention. */
const MENTION = new RegExp(`(?<![\\p{L}\\p{N}])@(?:${QUOTED}|([\\p{L}\\p{M}\\p{N}_-]+))`, "gu");

/** The different names that a text mentions, as the ids that their accounts would have. */
export function namesIn(message: string): string[] {
  const names = [...message.matchAll(MENTION)].map(([, ...name]) => nameKey(name.join("")));
  return [...new Set(names)];
}

/** Adds the methods with which a page reads its mentions. Gives the function that makes them. */
export function addMentions(service: Service, accounts: AccountStore, mentions: MentionStore) {
  service.method("mentions", {}, (_params, caller) => mentions.unseen(accountIdOf(caller)));
  service.method("mention-seen", { id: text(MAX_BODY_BYTES) }, ({ id }, caller) =>
    mentions.markSeen(accountIdOf(caller), id),
  );

  const { store } = service;
  store.beforeCommit?.deleted.push(mentions.remove);

  // The notice holds no text. The page asks for the list, and so passes the guard.
  const stopListening = mentions.listen((changed) => {
    for (const connection of service.connections) {
      const { accountId } = connection.caller;
      if (accountId && accountId === (changed ?? accountId)) connection.notify("mentions-changed");
    }
  });
  service.hooks.stop.push(stopListening);

  /** A phone curls an apostrophe too: the writer's phone, or the one that registered the name. */
  async function idOf(name: string): Promise<string | undefined> {
    for (const id of new Set([name, name.replace(/[‘’]/g, "'"), name.replace(/['‘]/g, "’")])) {
      if (await accounts.findAccount(id)) return id;
    }
  }

  return async function tellMentioned(messageId: unknown): Promise<void> {
    if (typeof messageId !== "string") throw new TypeError("tellMentioned takes a message's id.");
    const message = await store.find(messageId);
    if (!message) return;
    const isPrivate = await accounts.findPrivateRoom(message.room);
    for (const name of namesIn(message.message)) {
      const id = await idOf(name);
      if (id === undefined || id === message.authorId) continue;
      if (!isPrivate || (await accounts.isMember(message.room, id)))
        await mentions.add(id, message);
    }
  };
}
