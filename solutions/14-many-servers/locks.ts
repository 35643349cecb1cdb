import type { Sql } from "../../shared/chat/service/database.ts";

/** Gives the lock's new token, or undefined if someone holds the lock. */
export async function takeLock(
  sql: Sql,
  name: string,
  seconds: number,
): Promise<number | undefined> {
  // It is one statement, so no other server can come between looking and taking.
  const rows = await sql.query<{ token: number }>(
    `INSERT INTO locks (name, token, expires_at) VALUES ($1, 1, clock_timestamp())
     ON CONFLICT (name) DO UPDATE SET token = locks.token + 1
     WHERE locks.expires_at <= clock_timestamp()
     RETURNING token`,
    [name],
  );
  if (rows.length === 0) return undefined;
  // That may have waited for another server. Now the row is ours, so the lock's time can begin.
  await sql.query(
    "UPDATE locks SET expires_at = clock_timestamp() + $2 * interval '1 second' WHERE name = $1",
    [name, seconds],
  );
  return rows[0].token;
}

/** True if nobody has taken the lock since `token`. Nobody can, until this transaction ends. */
export async function stillHolds(sql: Sql, name: string, token: number): Promise<boolean> {
  const select = "SELECT 1 FROM locks WHERE name = $1 AND token = $2 FOR UPDATE";
  const rows = await sql.query(select, [name, token]);
  return rows.length > 0;
}

export async function releaseLock(sql: Sql, name: string, token: number): Promise<void> {
  // The row stays, because it remembers the last token.
  const update = "UPDATE locks SET expires_at = now() WHERE name = $1 AND token = $2";
  await sql.query(update, [name, token]);
}
