// Step 14's server. A write of the user SLOW takes its position, and then waits for the lab's word.
import "../tools/on-loopback.ts";
import { once } from "node:events";
import { nextPosition } from "#learner/14-many-servers/positions.ts";
import { migrate } from "../../../solutions/12-durable-chat/migrate.ts";
import { durableChat } from "../../../solutions/12-durable-chat/on-server.ts";
import { inTransaction } from "../../../solutions/12-durable-chat/transaction.ts";
import { keepListening, notify } from "../../../solutions/14-many-servers/signals.ts";
import type { Sql, Value } from "../../chat/service/database.ts";
import { Postgres } from "../../chat/service/postgres.ts";
import { postgresParts } from "../../chat/service/postgres-parts.ts";
import { postgresSignals } from "../../chat/service/postgres-signals.ts";
import { SqlMessageStore } from "../../chat/service/sql-message-store.ts";
import { sqlStorage } from "../../chat/service/storage.ts";

/** The lab sends nothing else until the slow write has its position. */
let isNextSlow = false;

/** The wait comes just after nextval, or else at the end of a nextPosition that has none. */
async function positionThenWait(sql: Sql): Promise<number> {
  let mustWait = isNextSlow;
  isNextSlow = false;
  async function waitOnce(): Promise<void> {
    if (!mustWait) return;
    mustWait = false;
    const [{ pid }] = await sql.query("SELECT pg_backend_pid() AS pid");
    process.send?.(pid);
    await once(process, "message");
  }
  async function query<Result>(text: string, values?: Value[]): Promise<Result[]> {
    const rows = await sql.query<Result>(text, values);
    if (/nextval/i.test(text)) await waitOnce();
    return rows;
  }
  const position = await nextPosition({ query });
  await waitOnce();
  return position;
}

const database = new Postgres(process.env.DATABASE_URL ?? "");
const signals = postgresSignals(database, { notify, keepListening });
const storage = sqlStorage(database, inTransaction, signals);
const store = new SqlMessageStore(storage, positionThenWait);
const service = durableChat({ page: new URL(import.meta.url), storage, store });

service.use((call, next) => {
  isNextSlow ||= call.params.user === process.env.SLOW;
  return next(call);
});

for (const part of [...postgresParts(database, migrate), signals]) await part.start();
await store.open();
await service.listen();
