import type { Sql } from "./database.ts";
import type { Part } from "./part.ts";
import type { Storage } from "./storage.ts";

const LOCK = "housekeeping";
/** The lock is kept after the work, so this is also the time from one round to the next. */
const LOCK_SECONDS = 60;
const TRY_EVERY_MS = 10_000;

const NOW_MS = "extract(epoch FROM now()) * 1000";
const WEEK_MS = 7 * 24 * 60 * 60 * 1000;
const CHORES = [
  "DELETE FROM presence WHERE expires_at <= now()",
  `DELETE FROM sessions WHERE expires_at <= (${NOW_MS})::bigint`,
  // One with an owner holds a refused message, which its author may not have seen yet.
  `DELETE FROM jobs WHERE owner IS NULL AND failed_at <= (${NOW_MS} - ${WEEK_MS})::bigint`,
];

/** Step 14's lock. Each function runs inside the transaction that `sql` belongs to. */
export interface Locks {
  takeLock(sql: Sql, name: string, seconds: number): Promise<number | undefined>;
  stillHolds(sql: Sql, name: string, token: number): Promise<boolean>;
  releaseLock(sql: Sql, name: string, token: number): Promise<void>;
}

/** Every server tries for the lock, and the one that gets it removes the rows that have expired. */
export function housekeeping({ write }: Storage, locks: Locks): Part {
  let token: number | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let round: Promise<void> | undefined;

  async function tidy(): Promise<void> {
    const taken = await write((sql) => locks.takeLock(sql, LOCK, LOCK_SECONDS));
    if (taken === undefined) return;
    token = taken;
    console.log(`This server does the housekeeping, with token ${taken}.`);
    for (const chore of CHORES) {
      await write(async (sql) => {
        if (await locks.stillHolds(sql, LOCK, taken)) await sql.query(chore);
      });
    }
  }

  function begin(): void {
    // Storage has logged the failure, and a later round does the work.
    round = tidy()
      .catch(() => {})
      .then(() => {
        timer = setTimeout(begin, TRY_EVERY_MS);
      });
  }

  return {
    name: "housekeeping",
    needs: ["tables"],
    start: begin,
    async stop() {
      await round;
      clearTimeout(timer);
      const held = token;
      if (held !== undefined) await write((sql) => locks.releaseLock(sql, LOCK, held));
    },
  };
}
