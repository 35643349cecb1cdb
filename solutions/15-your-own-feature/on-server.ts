import { CallError } from "../../shared/chat/calls/call-error.ts";
import type { DirectMessage } from "../../shared/chat/calls/direct.ts";
import type { Permission } from "../../shared/chat/service/access.ts";
import { nameKey } from "../../shared/chat/service/account-store.ts";
import { text, wholeNumber } from "../../shared/chat/service/params.ts";
import { accountIdOf } from "../../shared/chat/service/send-later.ts";
import type { Service } from "../../shared/chat/service/service.ts";
import { sqlAccountStore } from "../../shared/chat/service/sql-account-store.ts";
import type { Storage } from "../../shared/chat/service/storage.ts";
import { SIGNED_IN } from "../../solutions/11-sign-in-and-roles/permissions.ts";

const COLUMNS = 'id, sender AS "from", recipient AS "to", message';

export const PERMISSIONS: Permission[] = [
  { roles: SIGNED_IN, methods: ["send-direct", "direct-messages", "unread-direct", "read-direct"] },
];

export function addFeature(service: Service, storage: Storage): void {
  const accounts = sqlAccountStore(storage);

  function tell(accountIds: string[], method: string, params = {}): void {
    for (const connection of service.connections) {
      const { accountId } = connection.caller;
      if (accountId && accountIds.includes(accountId)) connection.notify(method, params);
    }
  }

  const rules = { to: text(40), message: text(1000), key: text(100) };
  service.method("send-direct", rules, async ({ to, message, key }, caller) => {
    const from = accountIdOf(caller);
    const recipient = await accounts.findAccount(nameKey(to));
    if (!recipient) throw new CallError("not-found", "Nobody has registered that name.");

    const [added] = await storage.write((sql) =>
      sql.query<DirectMessage>(
        `INSERT INTO direct_messages (sender, recipient, message, retry_key) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`,
        [from, recipient.id, message, key],
      ),
    );
    if (added) {
      tell([from, recipient.id], "direct-message", added);
      return added;
    }
    const [first] = await storage.read<DirectMessage>(
      `SELECT ${COLUMNS} FROM direct_messages WHERE sender = $1 AND retry_key = $2`,
      [from, key],
    );
    return first;
  });

  // No param says whose messages these are. So nobody can ask for another's, whatever their role.
  service.method("direct-messages", {}, async (_params, caller) => {
    const newestFirst = await storage.read<DirectMessage>(
      `SELECT ${COLUMNS} FROM direct_messages WHERE sender = $1 OR recipient = $1
       ORDER BY id DESC LIMIT 100`,
      [accountIdOf(caller)],
    );
    // read-direct marks all up to an id. So an unread message is given, however old it is.
    const olderUnread = await storage.read<DirectMessage>(
      `SELECT ${COLUMNS} FROM direct_messages WHERE seen = 0 AND recipient = $1 AND id < $2
       ORDER BY id`,
      [accountIdOf(caller), newestFirst.at(-1)?.id ?? 0],
    );
    return [...olderUnread, ...newestFirst.reverse()];
  });

  service.method("unread-direct", {}, async (_params, caller) => {
    const [row] = await storage.read<{ unread: number }>(
      "SELECT count(*) AS unread FROM direct_messages WHERE recipient = $1 AND seen = 0",
      [accountIdOf(caller)],
    );
    return row.unread;
  });

  service.method("read-direct", { upTo: wholeNumber }, async ({ upTo }, caller) => {
    const reader = accountIdOf(caller);
    const update = "UPDATE direct_messages SET seen = 1 WHERE recipient = $1 AND id <= $2";
    await storage.write((sql) => sql.query(update, [reader, upTo]));
    tell([reader], "direct-read");
  });
}
