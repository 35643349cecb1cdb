import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import { pause } from "../../../../shared/chat/chat-parts.ts";
import { readVersion, STEP_12_MIGRATIONS } from "../../../../shared/chat/service/schema.ts";
import { sqlitePart, webPart } from "../../../../shared/chat/service/server-parts.ts";
import { SqlMessageStore } from "../../../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../../../shared/chat/service/storage.ts";
import { createOutbox } from "../../../../solutions/09-staying-connected/outbox.ts";
import { migrate } from "../../../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../../../solutions/12-durable-chat/transaction.ts";
import { casesOfStep } from "../../../support/cases.ts";
import {
  chatOn,
  draft,
  HOUR,
  leftOnDisk,
  onFakeClock,
  pass,
} from "../../../support/crashing-chat.ts";
import { dataFolder, openSqlite } from "../../../support/sqlite.ts";

const { measure, codeOf, run } = casesOfStep(12);

onFakeClock();

/** The database, with `moment` called just before each COMMIT. */
const beforeCommit = (database, moment) => ({
  borrow: (work) =>
    database.borrow((sql) =>
      work({
        query(text, values) {
          if (text === "COMMIT") moment();
          return sql.query(text, values);
        },
      }),
    ),
});

measure("crash-after-commit", { undone: [0, 1], once: [1, 1], twice: [1, 2] }, async (context) => {
  const first = await chatOn(context);
  let next = null;
  const counts = [];
  const outbox = createOutbox(async (letter) => {
    if (next) return counts.push(await next.send(letter).then(next.count));
    await first.send(letter);
    next = await first.crash();
    counts.push(await next.count());
    throw new CallError("closed", "The server has gone.");
  });
  await Promise.all([outbox.send(draft("Hi")), pass(HOUR)]);
  return counts;
});

measure(
  "reply-before-commit",
  {
    kept: { rows: 1, tries: 1 },
    "sent-again": { rows: 0, tries: 2 },
    lost: { rows: 0, tries: 1 },
  },
  async (context) => {
    const first = openSqlite(context);
    await first.query("CREATE TABLE notes (text TEXT)");
    let folder = "";
    let tries = 0;
    const outbox = createOutbox(
      ({ message: text }) =>
        new Promise((reply, reject) => {
          if (++tries > 1) return reply();
          const database = beforeCommit(first, () => {
            folder = leftOnDisk(context, first);
            reject(new CallError("closed", "The server has gone."));
          });
          run("reply-before-commit", { inTransaction, database, text, reply });
        }),
    );
    await Promise.all([outbox.send(draft("Hi")), pass(HOUR)]);
    const rows = await openSqlite(context, folder).query("SELECT 1 FROM notes");
    return { rows: rows.length, tries };
  },
);

measure(
  "page-number",
  { repeats: [9, 8, 7], "goes-on": [7, 6, 5], skips: [5, 4, 3] },
  async (context) => {
    const { database, send } = await chatOn(context);
    const code = codeOf("page-number");
    for (let i = 1; i <= 10; i++) await send(draft(`${i}`));
    await database.query(code.replace("OFFSET 3", "OFFSET 0"));
    for (const message of ["11", "12"]) await send(draft(message));
    return (await database.query(code)).map(({ position }) => position);
  },
);

measure(
  "old-program",
  { refused: "no start", "still-banned": 0, "ban-ignored": 1 },
  async (context) => {
    const folder = dataFolder(context);
    const today = openSqlite(context, folder);
    await migrate(today, [...STEP_12_MIGRATIONS, ["CREATE TABLE bans (name TEXT)"]]);
    await today.query("INSERT INTO bans VALUES ('Eve')");
    await today.close();

    const database = openSqlite(context, folder);
    const store = new SqlMessageStore(sqlStorage(database, inTransaction));
    try {
      await run("old-program", {
        readVersion,
        database,
        migrations: STEP_12_MIGRATIONS,
        run: (migration) => Promise.all(migration.map((text) => database.query(text))),
      });
      await store.open();
    } catch {
      return "no start";
    }
    await store.add({ ...draft("I am back"), user: "Eve" }).catch(() => {});
    return (await database.query("SELECT 1 FROM messages")).length;
  },
);

measure(
  "edited-migration",
  { added: ["name", "age"], unchanged: ["name"], throws: "throws" },
  async (context) => {
    const database = openSqlite(context);
    return run("edited-migration", { migrate, database }).then(
      async () => (await database.query("PRAGMA table_info(pets)")).map(({ name }) => name),
      () => "throws",
    );
  },
);

measure(
  "stop-in-start-order",
  { fails: ["error", 0], stored: ["success", 1], "false-success": ["success", 0] },
  async (context) => {
    const { database, service, send, count } = await chatOn(context);
    service.use((call, next) => pause(100).then(() => next(call)));
    const reply = send(draft("Hi")).then(
      () => "success",
      () => "error",
    );
    const parts = { database: sqlitePart(database), web: webPart(service, []) };
    await Promise.all([run("stop-in-start-order", parts), pass(HOUR)]);
    database.open();
    return [await reply, await count()];
  },
);

measure("no-stop", { none: 0, damaged: "damaged", three: 3, four: 4 }, async (context) => {
  const { database, send } = await chatOn(context);
  for (const message of "123") await send(draft(message));
  let folder = "";
  const failing = beforeCommit(database, () => {
    folder = leftOnDisk(context, database);
  });
  await new SqlMessageStore(sqlStorage(failing, inTransaction)).add(draft("4"));
  try {
    return (await openSqlite(context, folder).query("SELECT 1 FROM messages")).length;
  } catch {
    return "damaged";
  }
});
