import type { Account, AccountStore, PrivateRoom, Session } from "./account-store.ts";
import type { Storage } from "./storage.ts";

const ADD_MEMBER = "INSERT INTO members (account_id, room) VALUES ($1, $2) ON CONFLICT DO NOTHING";

export function sqlAccountStore({ read, write, listen }: Storage): AccountStore {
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

    addPrivateRoom: ({ name, ownerId }) =>
      write(async (sql) => {
        const added = await sql.query(
          `INSERT INTO private_rooms (name, owner_id) VALUES ($1, $2)
           ON CONFLICT DO NOTHING RETURNING name`,
          [name, ownerId],
        );
        if (added.length > 0) await sql.query(ADD_MEMBER, [ownerId, name]);
        return added.length > 0;
      }),
    async findPrivateRoom(name) {
      const [room] = await read<PrivateRoom>(
        'SELECT name, owner_id AS "ownerId" FROM private_rooms WHERE name = $1',
        [name],
      );
      return room;
    },
    addMember: (room, accountId) =>
      write(async (sql) => {
        await sql.query(ADD_MEMBER, [accountId, room]);
      }),
    removeMember: (room, accountId) =>
      write(async (sql, signal) => {
        const removed = await sql.query(
          "DELETE FROM members WHERE account_id = $1 AND room = $2 RETURNING room",
          [accountId, room],
        );
        if (removed.length === 0) return false;
        await signal("accounts", accountId);
        // From step 13 on, the account also loses its mentions in that room.
        await signal("mentions", accountId);
        return true;
      }),
    async isMember(room, accountId) {
      const select = "SELECT 1 FROM members WHERE account_id = $1 AND room = $2";
      return (await read(select, [accountId, room])).length > 0;
    },
    async membersOf(room) {
      const rows = await read<{ id: string; name: string; owner_id: string }>(
        `SELECT id, accounts.name, owner_id FROM members
         JOIN accounts ON id = account_id JOIN private_rooms ON private_rooms.name = room
         WHERE room = $1`,
        [room],
      );
      return rows.map(({ id, name, owner_id }) => ({ id, name, owner: id === owner_id }));
    },
    async roomsOf(accountId) {
      const select = "SELECT room FROM members WHERE account_id = $1";
      return (await read<{ room: string }>(select, [accountId])).map(({ room }) => room);
    },

    listen: (wake) => listen("accounts", wake),
  };
}
