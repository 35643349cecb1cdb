import { createHash, randomUUID } from "node:crypto";
import type { Message } from "../calls/messages.ts";
import type { Sql } from "./database.ts";
import type { Signal, Storage } from "./storage.ts";
import type { Change, ChangeQuery, CommitHooks, Draft, MessageStore } from "./store.ts";

type MessageRow = Omit<Message, "authorId" | "deleted"> & {
  authorId: string | null;
  deleted: number;
};

const COLUMNS = `id, messages.room, messages.position, user_name AS "user", body AS message,
  sent_at AS "sentAt", likes, dislikes, author_id AS "authorId", deleted`;

function messageOf({ authorId, deleted, ...rest }: MessageRow): Message {
  return {
    ...rest,
    ...(authorId !== null && { authorId }),
    ...(deleted === 1 && { deleted: true }),
  };
}

/** Gives the position of the change that a transaction is about to make. It is called first. */
export type NextPosition = (sql: Sql) => Promise<number>;

const countOn: NextPosition = async (sql) => {
  const count = "UPDATE chat SET last_position = last_position + 1 RETURNING last_position";
  return (await sql.query<{ last_position: number }>(count))[0].last_position;
};

/** Messages as they are now in one table, and the order of their changes in another. */
export class SqlMessageStore implements MessageStore {
  /** It is read from the database by `open`, so a cursor outlives a restart. */
  id = "";
  readonly beforeCommit: CommitHooks = { added: [], reacted: [], deleted: [] };
  #storage: Storage;
  #nextPosition: NextPosition;

  constructor(storage: Storage, nextPosition = countOn) {
    this.#storage = storage;
    this.#nextPosition = nextPosition;
  }

  async open(): Promise<void> {
    this.id = await this.#storage.write(async (sql) => {
      await sql.query("INSERT INTO chat VALUES (1, $1, 0) ON CONFLICT DO NOTHING", [randomUUID()]);
      // A crash, or an older version, may have left the text of a deleted message behind.
      this.#storage.wipeDeleted();
      return (await sql.query<{ id: string }>("SELECT id FROM chat"))[0].id;
    });
  }

  add({ room, user, message, authorId, key }: Draft): Promise<Message> {
    // An index has a limit on length, and a hash is always short.
    const hash =
      key === undefined ? null : createHash("sha256").update(key, "utf16le").digest("hex");
    return this.#storage.write(async (sql, signal) => {
      const position = await this.#nextPosition(sql);
      const sentAt = new Date().toISOString();
      const [added] = await sql.query<MessageRow>(
        `INSERT INTO messages (id, position, room, user_name, body, sent_at, author_id, key_hash)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT (key_hash) DO NOTHING
         RETURNING ${COLUMNS}`,
        [randomUUID(), position, room, user, message, sentAt, authorId ?? null, hash],
      );
      if (added)
        return this.#record(sql, signal, { position, kind: "added", message: messageOf(added) });
      const known = `SELECT ${COLUMNS} FROM messages WHERE key_hash = $1`;
      return messageOf((await sql.query<MessageRow>(known, [hash]))[0]);
    });
  }

  async find(id: string): Promise<Message | undefined> {
    const select = `SELECT ${COLUMNS} FROM messages WHERE id = $1 AND deleted = 0`;
    return (await this.#storage.read<MessageRow>(select, [id])).map(messageOf).at(0);
  }

  react(id: string, reaction: "like" | "dislike"): Promise<Message | undefined> {
    const count = reaction === "like" ? "likes = likes + 1" : "dislikes = dislikes + 1";
    return this.#change(id, "reacted", count);
  }

  remove(id: string): Promise<Message | undefined> {
    return this.#change(id, "deleted", "deleted = 1, body = ''");
  }

  async lastPosition(): Promise<number> {
    const select = "SELECT max(position) AS last FROM changes";
    return (await this.#storage.read<{ last: number | null }>(select))[0].last ?? 0;
  }

  async changes(query: ChangeQuery): Promise<Change[]> {
    const { after, upTo = Number.MAX_SAFE_INTEGER, room, limit } = query;
    const rows = await this.#storage.read<MessageRow & { changed: number; kind: Change["kind"] }>(
      `SELECT changes.position AS changed, kind, ${COLUMNS}
       FROM changes JOIN messages ON id = message_id
       WHERE changes.position > $1 AND changes.position <= $2
       ${room === undefined ? "" : "AND changes.room = $4"}
       ORDER BY changes.position LIMIT $3`,
      room === undefined ? [after, upTo, limit] : [after, upTo, limit, room],
    );
    return rows.map(({ changed, kind, ...row }) => ({
      position: changed,
      kind,
      message: messageOf(row),
    }));
  }

  /** The index messages_by_room has these rows side by side, so no other row is looked at. */
  async newest(query: { room: string; upTo: number; limit: number }): Promise<Message[]> {
    const rows = await this.#storage.read<MessageRow>(
      `SELECT ${COLUMNS} FROM messages WHERE room = $1 AND position <= $2 AND deleted = 0
       ORDER BY position DESC LIMIT $3`,
      [query.room, query.upTo, query.limit],
    );
    return rows.map(messageOf).reverse();
  }

  async rooms(limit: number): Promise<string[]> {
    // It jumps through the index from one room to the next. DISTINCT would read every message.
    const rows = await this.#storage.read<{ room: string }>(
      `WITH RECURSIVE found (room) AS (
         SELECT min(room) FROM messages WHERE deleted = 0
         UNION ALL
         SELECT (SELECT min(m.room) FROM messages m WHERE m.deleted = 0 AND m.room > found.room)
         FROM found WHERE found.room IS NOT NULL
       ) SELECT room FROM found WHERE room IS NOT NULL LIMIT $1`,
      [limit],
    );
    return rows.map(({ room }) => room);
  }

  listen(wake: () => void): () => void {
    return this.#storage.listen("messages", () => wake());
  }

  #change(id: string, kind: Change["kind"], assignments: string): Promise<Message | undefined> {
    return this.#storage.write(async (sql, signal) => {
      const position = await this.#nextPosition(sql);
      const [row] = await sql.query<MessageRow>(
        `UPDATE messages SET ${assignments} WHERE id = $1 AND deleted = 0 RETURNING ${COLUMNS}`,
        [id],
      );
      if (row?.deleted) this.#storage.wipeDeleted();
      return row && this.#record(sql, signal, { position, kind, message: messageOf(row) });
    });
  }

  async #record(sql: Sql, signal: Signal, change: Change): Promise<Message> {
    const { position, kind, message } = change;
    const insert = "INSERT INTO changes (position, kind, room, message_id) VALUES ($1, $2, $3, $4)";
    await sql.query(insert, [position, kind, message.room, message.id]);
    await signal("messages");
    for (const hook of this.beforeCommit[kind]) {
      await this.#storage.share(() => hook({ ...message }), sql, signal);
    }
    return message;
  }
}
