import type { Message } from "../calls/messages.ts";
import type { Storage } from "./storage.ts";

export type Mention = Pick<Message, "id" | "room" | "position" | "user" | "message">;
export type MentionStore = ReturnType<typeof sqlMentionStore>;

/** Who was mentioned in which message. */
export function sqlMentionStore({ read, write, listen }: Storage) {
  return {
    /** A second call for one account and message does nothing, even after it was seen. */
    add: (accountId: string, { id, position }: Message): Promise<void> =>
      write(async (sql, signal) => {
        // This locks the message's row, so a deletion at the same moment cannot miss the mention.
        await sql.query("UPDATE messages SET deleted = deleted WHERE id = $1", [id]);
        const added = await sql.query(
          `INSERT INTO mentions (account_id, message_id, position) VALUES ($1, $2, $3)
           ON CONFLICT DO NOTHING RETURNING position`,
          [accountId, id, position],
        );
        if (added.length > 0) await signal("mentions", accountId);
      }),

    /** The newest 20, without those that were deleted or are in a room closed to the account. */
    unseen: (accountId: string): Promise<Mention[]> =>
      read<Mention>(
        `SELECT id, room, mentions.position, user_name AS "user", body AS message
         FROM mentions JOIN messages ON id = message_id
         WHERE account_id = $1 AND seen = 0 AND deleted = 0 AND (
           NOT EXISTS (SELECT 1 FROM private_rooms WHERE name = messages.room) OR
           EXISTS (SELECT 1 FROM members WHERE account_id = $1 AND room = messages.room)
         ) ORDER BY mentions.position DESC LIMIT 20`,
        [accountId],
      ),

    markSeen: (accountId: string, messageId: string): Promise<void> =>
      write(async (sql, signal) => {
        const update = "UPDATE mentions SET seen = 1 WHERE account_id = $1 AND message_id = $2";
        await sql.query(update, [accountId, messageId]);
        await signal("mentions", accountId);
      }),

    /** Takes a deleted message off everyone's list. */
    remove: ({ id }: Message): Promise<void> =>
      write(async (sql, signal) => {
        const removed = await sql.query<{ account_id: string }>(
          "DELETE FROM mentions WHERE message_id = $1 AND seen = 0 RETURNING account_id",
          [id],
        );
        for (const { account_id } of removed) await signal("mentions", account_id);
      }),

    /** Calls `wake` when an account's list has changed, or with nothing if any may have. */
    listen: (wake: (accountId?: string) => void) => listen("mentions", wake),
  };
}
