import { warnOfEditedMigrations } from "../../shared/chat/service/edited-migrations.ts";
import { STEP_13_MIGRATIONS } from "../../shared/chat/service/schema.ts";
import {
  databaseFile,
  runParts,
  sqlitePart,
  webPart,
} from "../../shared/chat/service/server-parts.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { Sqlite } from "../../shared/chat/service/sqlite.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { durableChat } from "../../solutions/12-durable-chat/on-server.ts";
import { startParts } from "../../solutions/12-durable-chat/parts.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import { eventsAndJobs, JOB_PERMISSIONS } from "../../solutions/13-events-and-jobs/on-server.ts";
import { MIGRATIONS } from "./migrations.ts";
import { addFeature, PERMISSIONS } from "./on-server.ts";

const page = new URL("page.ts", import.meta.url);
const migrations = [...STEP_13_MIGRATIONS, ...MIGRATIONS];
const permissions = [...JOB_PERMISSIONS, ...PERMISSIONS];

const database = new Sqlite(databaseFile(import.meta.url));
const storage = sqlStorage(database, inTransaction);
const store = new SqlMessageStore(storage);
const service = durableChat({ page, storage, store, permissions });
const worker = eventsAndJobs(service, storage);
addFeature(service, storage);

async function makeTables(): Promise<void> {
  await warnOfEditedMigrations(database, migrations);
  await migrate(database, migrations);
}

await runParts(service, startParts, [
  sqlitePart(database),
  { name: "tables", needs: ["database"], start: makeTables },
  { name: "store", needs: ["tables"], start: () => store.open() },
  webPart(service, ["store"]),
  worker,
]);
