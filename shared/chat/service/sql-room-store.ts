import { createHash } from "node:crypto";
import {
  type AccountStore,
  MAX_OWNED_ROOMS,
  nameKey,
  type PrivateRoom,
  tooManyRooms,
} from "./account-store.ts";
import type { Sql } from "./database.ts";
import type { Storage } from "./storage.ts";

const ADD_ROOM = "INSERT INTO private_rooms (name, owner_id) VALUES ($1, $2)";
const ADD_MEMBER = "INSERT INTO members (account_id, room) VALUES ($1, $2) ON CONFLICT DO NOTHING";
const MEMBERSHIPS = "members JOIN private_rooms ON name = room WHERE account_id = $1";

/** The part of an account store that keeps private rooms and their members. */
export function sqlRoomStore({ read, write }: Storage) {
  return {
    addPrivateRoom: ({ name, ownerId }) =>
      write(async (sql) => {
        if ((await countOwned(sql, ownerId)) >= MAX_OWNED_ROOMS) throw tooManyRooms();
        if (await isTaken(sql, name, ownerId)) return false;
        await sql.query(ADD_ROOM, [name, ownerId]);
        await sql.query(ADD_MEMBER, [ownerId, name]);
        return true;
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
      const select = `SELECT room FROM ${MEMBERSHIPS} ORDER BY owner_id = $1 DESC, room`;
      return (await read<{ room: string }>(select, [accountId])).map(({ room }) => room);
    },
  } satisfies Partial<AccountStore>;
}

async function countOwned(sql: Sql, ownerId: string): Promise<number> {
  // This locks the owner's row. Without it, two calls could each find space for one more room.
  await sql.query("UPDATE accounts SET role = role WHERE id = $1", [ownerId]);
  return (await sql.query(`SELECT 1 FROM ${MEMBERSHIPS} AND owner_id = $1`, [ownerId])).length;
}

/** Whether a room's name looks like this one. The answer holds until the transaction ends. */
async function isTaken(sql: Sql, name: string, ownerId: string): Promise<boolean> {
  const key = nameKey(name);
  // This row is a lock, and nobody ever sees it. Another transaction that inserts it has to wait.
  const lock = createHash("sha256").update(key).digest("hex");
  await sql.query(ADD_ROOM, [lock, ownerId]);
  await sql.query("DELETE FROM private_rooms WHERE name = $1", [lock]);
  // SQL cannot work out a `nameKey`, so every name is read.
  const rooms = await sql.query<{ name: string }>("SELECT name FROM private_rooms");
  return rooms.some((room) => nameKey(room.name) === key);
}
