// Step 12's server. While it stores the message DOOMED, it kills itself after STATEMENTS statements.
import "../tools/on-loopback.ts";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { inTransaction } from "#learner/12-durable-chat/transaction.ts";
import { migrate } from "../../../solutions/12-durable-chat/migrate.ts";
import { durableChat } from "../../../solutions/12-durable-chat/on-server.ts";
import type { Database, InTransaction, Sql } from "../../chat/service/database.ts";
import { STEP_12_MIGRATIONS } from "../../chat/service/schema.ts";
import { SqlMessageStore } from "../../chat/service/sql-message-store.ts";
import { Sqlite } from "../../chat/service/sqlite.ts";
import { sqlStorage } from "../../chat/service/storage.ts";
import type { LastWords } from "./kills.ts";

let statementsLeft = Number.POSITIVE_INFINITY;
let announced = false;

function die(before: string): void {
  writeFileSync("last-words.json", JSON.stringify({ before, announced } satisfies LastWords));
  process.kill(process.pid, "SIGKILL");
}

const counted = (sql: Sql): Sql => ({
  query(text, values) {
    if (statementsLeft-- === 0) die(/(INSERT INTO |UPDATE )?\w+/.exec(text)?.[0] ?? "a statement");
    return sql.query(text, values);
  },
});

const watched: InTransaction = (database, work) => {
  const borrow: Database["borrow"] = (use) => database.borrow((sql) => use(counted(sql)));
  return inTransaction({ ...counted(database), borrow }, (sql, afterCommit) =>
    work(sql, (action) =>
      afterCommit(() => {
        announced = true;
        action();
      }),
    ),
  );
};

const database = new Sqlite(resolve("chat.db"));
const storage = sqlStorage(database, watched);
const store = new SqlMessageStore(storage);
const service = durableChat({ page: new URL(import.meta.url), storage, store });

service.use(async (call, next) => {
  if (call.params.message !== process.env.DOOMED) return next(call);
  [statementsLeft, announced] = [Number(process.env.STATEMENTS), false];
  await next(call);
  die("the reply");
});

service.app.get("/written", async (_req, res) => {
  const [counts] = await database.query(`SELECT
    (SELECT coalesce(max(last_position), 0) FROM chat) AS positions,
    (SELECT count(*) FROM messages) AS messages,
    (SELECT count(*) FROM changes) AS changes`);
  res.json(Object.values(counts));
});

database.open();
await migrate(database, STEP_12_MIGRATIONS);
await store.open();
await service.listen();
