import { housekeeping } from "../../shared/chat/service/housekeeping.ts";
import { Postgres } from "../../shared/chat/service/postgres.ts";
import { postgresJobStore } from "../../shared/chat/service/postgres-job-store.ts";
import { postgresParts } from "../../shared/chat/service/postgres-parts.ts";
import { postgresSignals } from "../../shared/chat/service/postgres-signals.ts";
import { serverName } from "../../shared/chat/service/server-name.ts";
import { runParts, webPart } from "../../shared/chat/service/server-parts.ts";
import { sharedPresence } from "../../shared/chat/service/shared-presence.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { EVERYONE } from "../../solutions/11-sign-in-and-roles/permissions.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { durableChat } from "../../solutions/12-durable-chat/on-server.ts";
import { startParts } from "../../solutions/12-durable-chat/parts.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import { eventsAndJobs, JOB_PERMISSIONS } from "../../solutions/13-events-and-jobs/on-server.ts";
import { releaseLock, stillHolds, takeLock } from "./locks.ts";
import { nextPosition } from "./positions.ts";
import { keepListening, notify } from "./signals.ts";

const database = new Postgres(process.env.DATABASE_URL?.trim() ?? "");
const signals = postgresSignals(database, { notify, keepListening });
const storage = sqlStorage(database, inTransaction, signals);
const store = new SqlMessageStore(storage, nextPosition);
const elsewhere = sharedPresence(storage);

const page = new URL("page.ts", import.meta.url);
const permissions = [...JOB_PERMISSIONS, { roles: EVERYONE, methods: ["server-name"] }];
const service = durableChat({ page, storage, store, permissions, elsewhere }).add(serverName);

await runParts(service, startParts, [
  ...postgresParts(database, migrate),
  signals,
  elsewhere,
  { name: "store", needs: ["tables"], start: () => store.open() },
  webPart(service, ["store", "listener", "presence"]),
  eventsAndJobs(service, storage, postgresJobStore(storage)),
  housekeeping(storage, { takeLock, stillHolds, releaseLock }),
]);
