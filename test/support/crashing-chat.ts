// A chat on SQLite that can crash, for the cases of steps 12 and 13.
import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, vi } from "vitest";
import { STEP_13_MIGRATIONS } from "../../shared/chat/service/schema.ts";
import { sqlJobStore } from "../../shared/chat/service/sql-job-store.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import { dataFolder, openSqlite } from "./sqlite.ts";

/** Each test of the calling file gets a clock of its own, and prints nothing. */
export function onFakeClock() {
  beforeEach(() => {
    vi.useFakeTimers({ now: 0 });
    vi.stubEnv("LOG_CALLS", "0");
    vi.spyOn(console, "error").mockImplementation(() => {});
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });
}

export const HOUR = 3_600_000;
export const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
export const draft = (message) => ({ room: "lobby", user: "Ana", message });

/** A copy of the files as they are at this moment, with nothing closed or rolled back first. */
export function leftOnDisk(context, { file }) {
  const folder = dataFolder(context);
  for (const ending of ["", "-wal"].filter((each) => existsSync(file + each))) {
    copyFileSync(file + ending, join(folder, `chat.db${ending}`));
  }
  return folder;
}

/** The chat on a database, with no port. */
export async function chatOn(
  context,
  database = openSqlite(context),
  migrations = STEP_13_MIGRATIONS,
) {
  await migrate(database, migrations);
  const storage = sqlStorage(database, inTransaction);
  const store = new SqlMessageStore(storage);
  await store.open();
  const service = createService({ page: new URL(import.meta.url), store });
  const caller = { transport: "socket", id: "page", address: "" };
  return {
    database,
    storage,
    service,
    jobs: sqlJobStore(storage),
    send: (params) => service.call({ method: "send-message", params, caller }),
    count: async () => (await database.query("SELECT 1 FROM messages")).length,
    /** Gives the next process, which has only what this one left on the disk. */
    crash() {
      // Clearing the timers also sets the clock back.
      const now = Date.now();
      vi.clearAllTimers().setSystemTime(now);
      return chatOn(context, openSqlite(context, leftOnDisk(context, database)));
    },
  };
}
