// Step 14's takeLock, when it has to wait for another server's transaction.

import { expect, test } from "vitest";
import { releaseLock, stillHolds, takeLock } from "../../../solutions/14-many-servers/locks.ts";
import { openPostgres } from "../../support/postgres.ts";
import { until } from "../../support/running-service.ts";

/** What A has committed, what it does while B waits, and how that ends. */
const WAITS = {
  "an expired holder's last write": [0, (sql) => stillHolds(sql, "sweep", 1), "COMMIT"],
  "a release": [600, (sql) => sql.query("SELECT 1 FROM locks FOR UPDATE"), "RELEASE"],
  "a take that is rolled back": [0, (sql) => takeLock(sql, "sweep", 600), "ROLLBACK"],
  "a first take that is rolled back": [null, (sql) => takeLock(sql, "sweep", 600), "ROLLBACK"],
} as const;

test.for(Object.entries(WAITS))(
  "a lock has all its time after a wait for %s",
  async ([, [seconds, keepRow, end]], context) => {
    const { database, storage } = await openPostgres(context);
    if (seconds !== null) await storage.write((sql) => takeLock(sql, "sweep", seconds));

    const { taking, waitedUntil } = await database.borrow(async (a) => {
      await a.query("BEGIN");
      await keepRow(a);
      const [{ pid }] = await a.query("SELECT pg_backend_pid() AS pid");
      const taking = storage.write((sql) => takeLock(sql, "sweep", 60));
      const waiting = "SELECT 1 FROM pg_locks WHERE $1 = ANY(pg_blocking_pids(pid))";
      await until(async () => (await database.query(waiting, [pid])).length > 0);
      if (end === "RELEASE") await releaseLock(a, "sweep", 1);
      const [{ time }] = await a.query("SELECT clock_timestamp()::text AS time");
      await a.query(end === "ROLLBACK" ? end : "COMMIT");
      return { taking, waitedUntil: time };
    });

    expect(await taking).toBe(seconds === null ? 1 : 2);
    const whole = "SELECT name FROM locks WHERE expires_at - interval '60 seconds' >= $1";
    expect(await database.query(whole, [waitedUntil])).toEqual([{ name: "sweep" }]);
  },
);
