// The table is: locks (name TEXT PRIMARY KEY, token BIGINT, expires_at TIMESTAMPTZ)
// No column can be NULL.
import type { Sql } from "../../shared/chat/service/database.ts";

/** Gives the lock's new token, or undefined if someone holds the lock. */
export async function takeLock(
  sql: Sql,
  name: string,
  seconds: number,
): Promise<number | undefined> {
  // TODO 5: take the lock if it is new or has expired. Another server may try at the same moment.
  return undefined;
}

/** True if nobody has taken the lock since `token`. Nobody can, until this transaction ends. */
export async function stillHolds(sql: Sql, name: string, token: number): Promise<boolean> {
  // TODO 6: a server that was paused may have lost the lock, and not know it.
  return true;
}

export async function releaseLock(sql: Sql, name: string, token: number): Promise<void> {
  // TODO 7: let the next server have the lock at once, if it is still yours to give.
}
