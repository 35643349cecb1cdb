import { describe } from "vitest";
import { memoryAccountStore } from "../../../shared/chat/service/memory-account-store.ts";
import { MemoryStore } from "../../../shared/chat/service/memory-store.ts";
import { postgresJobStore } from "../../../shared/chat/service/postgres-job-store.ts";
import { STEP_13_MIGRATIONS } from "../../../shared/chat/service/schema.ts";
import { SqlMessageStore } from "../../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../../shared/chat/service/storage.ts";
import { migrate } from "../../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../../solutions/12-durable-chat/transaction.ts";
import { nextPosition } from "../../../solutions/14-many-servers/positions.ts";
import { openPostgres } from "../../support/postgres.ts";
import { openSqlite } from "../../support/sqlite.ts";
import { accountSuite } from "./stores/account-suite.ts";
import { messageSuite } from "./stores/message-suite.ts";
import { sqlSuite } from "./stores/sql-suite.ts";

describe("in memory", () => {
  describe("messages", () => messageSuite(async () => new MemoryStore()));
  describe("accounts", () => accountSuite(async () => memoryAccountStore()));
});

describe("in SQLite", () => {
  sqlSuite(async (context) => {
    const database = openSqlite(context);
    await migrate(database, STEP_13_MIGRATIONS);
    return sqlStorage(database, inTransaction);
  });
});

describe("in PostgreSQL", () => {
  sqlSuite(async (context) => (await openPostgres(context)).storage, {
    messages: (storage) => new SqlMessageStore(storage, nextPosition),
    jobs: postgresJobStore,
  });
});
