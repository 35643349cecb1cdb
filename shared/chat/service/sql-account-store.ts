import type { Account, AccountStore, Session } from "./account-store.ts";
import { sqlRoomStore } from "./sql-room-store.ts";
import type { Storage } from "./storage.ts";

export function sqlAccountStore(storage: Storage): AccountStore {
  const { read, write, listen } = storage;
  return {
    addAccount: ({ id, name, passwordHash, role }) =>
      write(async (sql) => {
        const added = await sql.query(
          `INSERT INTO accounts (id, name, password_hash, role) VALUES ($1, $2, $3, $4)
           ON CONFLICT DO NOTHING RETURNING id`,
          [id, name, passwordHash, role],
        );
        return added.length > 0;
      }),
    async findAccount(id) {
      const [account] = await read<Account>(
        'SELECT id, name, password_hash AS "passwordHash", role FROM accounts WHERE id = $1',
        [id],
      );
      return account;
    },
    setRole: (id, role) =>
      write(async (sql, signal) => {
        const update = "UPDATE accounts SET role = $2 WHERE id = $1 RETURNING id";
        const found = (await sql.query(update, [id, role])).length > 0;
        if (found) await signal("accounts", id);
        return found;
      }),
    hasModerator: async () =>
      (await read("SELECT 1 FROM accounts WHERE role = 'moderator' LIMIT 1")).length > 0,

    addSession: ({ tokenHash, accountId, expiresAt }) =>
      write(async (sql) => {
        await sql.query(
          "INSERT INTO sessions (token_hash, account_id, expires_at) VALUES ($1, $2, $3)",
          [tokenHash, accountId, expiresAt],
        );
      }),
    async findSession(tokenHash) {
      const [session] = await read<Session>(
        `SELECT token_hash AS "tokenHash", account_id AS "accountId", expires_at AS "expiresAt"
         FROM sessions WHERE token_hash = $1`,
        [tokenHash],
      );
      return session;
    },
    removeSession: (tokenHash) =>
      write(async (sql, signal) => {
        const [removed] = await sql.query<{ account_id: string }>(
          "DELETE FROM sessions WHERE token_hash = $1 RETURNING account_id",
          [tokenHash],
        );
        if (removed) await signal("accounts", removed.account_id);
      }),
    removeExpiredSessions: (now) =>
      write(async (sql) => {
        await sql.query("DELETE FROM sessions WHERE expires_at <= $1", [now]);
      }),

    ...sqlRoomStore(storage),

    listen: (wake) => listen("accounts", wake),
  };
}
