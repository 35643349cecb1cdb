import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { STEP_12_MIGRATIONS } from "../../shared/chat/service/schema.ts";
import { databaseFile } from "../../shared/chat/service/server-parts.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { ROOT } from "../../shared/checker/paths.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import { dataFolder, openSqlite } from "../support/sqlite.ts";

async function openStore(context) {
  const database = openSqlite(context);
  await migrate(database, STEP_12_MIGRATIONS);
  const store = new SqlMessageStore(sqlStorage(database, inTransaction));
  await store.open();
  return { database, store };
}

test("values go by their numbers, and one that SQLite cannot hold is refused", async (context) => {
  const database = openSqlite(context);
  expect(await database.query("SELECT $2 AS b, $1 AS a", [1, null])).toStrictEqual([
    { a: 1, b: null },
  ]);
  for (const value of [true, undefined, {}, Number.NaN]) {
    await expect(database.query("SELECT $1", [value])).rejects.toThrow("text, numbers and null");
  }
});

test("a query that waits for its own transaction fails, and never runs later", async (context) => {
  const database = openSqlite(context);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  context.onTestFinished(() => void vi.useRealTimers());
  const stuck = inTransaction(database, () => database.query("CREATE TABLE late (x)"));

  await Promise.all([
    expect(stuck).rejects.toThrow("use the sql"),
    vi.advanceTimersByTimeAsync(5000),
  ]);
  expect(await database.query("SELECT name FROM sqlite_master")).toEqual([]);
});

test("a full disk refuses a message whole, wakes nobody, and is outlived", async (context) => {
  const { database, store } = await openStore(context);
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  context.onTestFinished(() => log.mockRestore());
  const woken = vi.fn();
  store.listen(woken);
  const send = () => store.add({ room: "lobby", user: "Ana", message: "x".repeat(1000) });
  await database.query("PRAGMA max_page_count = 1");

  const results = await Promise.allSettled(Array.from({ length: 20 }, send));
  const stored = results.filter(({ status }) => status === "fulfilled").length;
  expect(results.at(-1).reason).toMatchObject({ code: "unavailable" });
  expect(log).toHaveBeenCalledWith(expect.stringContaining("disk is full"));
  expect(woken).toHaveBeenCalledTimes(stored);

  await database.query("PRAGMA max_page_count = 100000");
  const { position } = await send();
  expect(await store.newest({ room: "lobby", upTo: position, limit: 99 })).toHaveLength(stored + 1);
  expect(await store.changes({ after: 0, limit: 99 })).toHaveLength(stored + 1);
});

test.for<[string, (chat) => Promise<unknown>]>([
  ["a transaction", ({ store }) => store.add({ room: "lobby", user: "Ana", message: "No" })],
  ["a lone statement", ({ database }) => database.query("UPDATE chat SET last_position = 7")],
  ["BEGIN IMMEDIATE", ({ database }) => database.query("begin immediate")],
  [
    "a transaction that reads first",
    ({ database }) =>
      inTransaction(database, async (sql) => {
        await sql.query("SELECT * FROM chat");
        await sql.query("UPDATE chat SET last_position = 7");
      }),
  ],
])("after %s has met another program's lock, the next write works", async ([, write], context) => {
  const { database, store } = await openStore(context);
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  context.onTestFinished(() => log.mockRestore());
  const other = openSqlite(context, dirname(database.file));

  await inTransaction(other, async (sql) => {
    await sql.query("UPDATE chat SET last_position = 40");
    await expect(write({ database, store })).rejects.toThrow(/locked|could not save/);
    expect(await store.lastPosition()).toBe(0);
  });
  const sent = await store.add({ room: "lobby", user: "Ana", message: "Yes" });
  expect(sent.position).toBe(41);
  expect(await other.query("SELECT body FROM messages")).toEqual([{ body: "Yes" }]);
});

test("no read of the history goes through a whole table, or sorts", async (context) => {
  const { database, store } = await openStore(context);
  const query = vi.spyOn(database, "query");
  await store.lastPosition();
  await store.newest({ room: "lobby", upTo: 9, limit: 100 });
  await store.changes({ after: 0, limit: 100 });
  await store.changes({ room: "lobby", after: 0, upTo: 9, limit: 100 });
  const reads = query.mock.calls.splice(0);

  expect(reads).toHaveLength(4);
  for (const [text, values] of reads) {
    const plan = (await database.query(`EXPLAIN QUERY PLAN ${text}`, values)).map(
      (row) => row.detail,
    );
    expect(
      plan.filter((line) => !line.startsWith("SEARCH")),
      text,
    ).toEqual([]);
    if (values?.includes("lobby")) expect(plan[0]).toContain("_by_room");
  }
});

test("a file that is no database is named, and left as it is", (context) => {
  const folder = dataFolder(context);
  const [file, text] = [join(folder, "chat.db"), "my notes\n".repeat(100)];
  writeFileSync(file, text);

  expect(() => openSqlite(context, folder)).toThrow(`Cannot open ${file}: file is not a database`);
  expect(readFileSync(file, "utf8")).toBe(text);
});

test("without DATA_DIR, each program's data lies outside the steps", (context) => {
  vi.stubEnv("DATA_DIR", "");
  context.onTestFinished(() => void vi.unstubAllEnvs());
  const server = new URL("../../steps/12-durable-chat/server.ts", import.meta.url).href;

  expect(databaseFile(server)).toBe(join(ROOT, ".workbook/data/steps/12-durable-chat/chat.db"));
});
