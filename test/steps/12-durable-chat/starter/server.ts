import { STEP_12_MIGRATIONS } from "../../shared/chat/service/schema.ts";
import {
  databaseFile,
  runParts,
  sqlitePart,
  webPart,
} from "../../shared/chat/service/server-parts.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { Sqlite } from "../../shared/chat/service/sqlite.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { migrate } from "./migrate.ts";
import { durableChat } from "./on-server.ts";
import { startParts } from "./parts.ts";
import { inTransaction } from "./transaction.ts";

const page = new URL("page.ts", import.meta.url);
const database = new Sqlite(databaseFile(import.meta.url));
const storage = sqlStorage(database, inTransaction);
const store = new SqlMessageStore(storage);
const service = durableChat({ page, storage, store });

await runParts(service, startParts, [
  sqlitePart(database),
  { name: "tables", needs: ["database"], start: () => migrate(database, STEP_12_MIGRATIONS) },
  { name: "store", needs: ["tables"], start: () => store.open() },
  webPart(service, ["store"]),
]);
