import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Postgres } from "../../../shared/chat/service/postgres.ts";
import { postgresParts } from "../../../shared/chat/service/postgres-parts.ts";
import { STEP_12_MIGRATIONS, VERSION_TABLE } from "../../../shared/chat/service/schema.ts";
import { sqlitePart } from "../../../shared/chat/service/server-parts.ts";
import { Sqlite } from "../../../shared/chat/service/sqlite.ts";
import { connectTo } from "../../../shared/checker/postgres/schema.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { migrate } from "../../../solutions/12-durable-chat/migrate.ts";
import { emptySchema } from "../../support/postgres.ts";
import { runSolution } from "../../support/running-service.ts";
import { dataFolder, openSqlite } from "../../support/sqlite.ts";

const CHAT = STEP_12_MIGRATIONS.flat();
const SESSIONS = "CREATE TABLE sessions (id TEXT, expires_at BIGINT)";

async function openSchema(context) {
  const database = await connectTo((await emptySchema(context)).url);
  context.onTestFinished(() => database.close());
  return database;
}

/** Starts a part and stops it. Gives what it printed, or why it refused. */
async function tryPart(part): Promise<string> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  try {
    await part.start();
    await part.stop();
    return log.mock.calls.join("\n");
  } catch (error) {
    return error.message;
  } finally {
    log.mockRestore();
  }
}
const tryPostgres = (url: string) => tryPart(postgresParts(new Postgres(url), migrate)[0]);
const tryFile = (file: string) => tryPart(sqlitePart(new Sqlite(file)));

describe.for([
  ["SQLite", openSqlite, ({ file }) => tryFile(file)],
  ["PostgreSQL", openSchema, ({ url }) => tryPostgres(url)],
])("%s", ([, open, start]) => {
  test.for([
    ["nothing", []],
    ["a start that was cut short", [VERSION_TABLE]],
    ["a start of step 12's starter that was cut short", CHAT.slice(0, 1)],
    ["a chat with more", [...CHAT, "CREATE TABLE polls (x TEXT)", "ALTER TABLE chat ADD x TEXT"]],
    ["another program", ["CREATE TABLE migrations (id TEXT)"], "migrations"],
    ["only a view", ["CREATE VIEW messages AS SELECT 1 AS id"], "messages"],
    ["another chat", ["CREATE TABLE chat (id TEXT)"], "chat"],
    ["another record of versions", ["CREATE TABLE schema_version (version INT)"], "schema_version"],
    ["a table just like ours, alone", STEP_12_MIGRATIONS[1].slice(0, 1), "accounts"],
    ["another program, where an older server failed", [SESSIONS, VERSION_TABLE], "sessions"],
    ["another program, where an older server ran", [SESSIONS, ...CHAT], "sessions"],
  ])("with %s", async ([, statements, foreign], context) => {
    const database = await open(context);
    for (const statement of statements) await database.query(statement);

    expect(await start(database)).toContain(
      foreign ? `not this chat's: "${foreign}". Nothing` : "The chat is kept in",
    );
  });
});

test("step 14 leaves another program's rows alone, and names the place", async (context) => {
  const database = await openSchema(context);
  await database.query(`${SESSIONS}; INSERT INTO sessions VALUES ('mine', 1)`);
  const { hostname, port, password } = new URL(database.url);

  const env = { DATABASE_URL: `${database.url}&password=${password}` };
  const { message } = await runSolution(findStep(14), env).catch((error) => error);

  expect(message).toMatch(new RegExp(`did not start.*${hostname}:${port}.*DATABASE_URL`, "s"));
  expect(message).not.toContain(password);
  expect(await database.query("SELECT id FROM sessions")).toEqual([{ id: "mine" }]);
  const tables = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()";
  expect(await database.query(tables)).toEqual([{ tablename: "sessions" }]);
});

test("a new chat does not hide a table that is later in the search_path", async (context) => {
  const [first, later] = [await openSchema(context), await openSchema(context)];
  const [{ name }] = await later.query("SELECT current_schema() AS name");
  const url = new URL(first.url);
  url.searchParams.set("options", `${url.searchParams.get("options")},${name}`);

  await later.query("CREATE TABLE recipes (id TEXT)");
  expect(await tryPostgres(url.href)).toContain("The chat is kept in");
  await later.query(SESSIONS);
  expect(await tryPostgres(url.href)).toContain(`"${name}.sessions"`);
  await migrate(first, STEP_12_MIGRATIONS);
  expect(await tryPostgres(url.href)).toContain("The chat is kept in");
});

test("no piece of a password that cuts its address in two is shown", async (context) => {
  const { host, port } = new URL((await emptySchema(context)).url);
  // These are read as the address of the test's own database, which then refuses the user.
  for (const cut of "/?#") {
    const said = await tryPostgres(`postgres://nobody:x@${host}${cut}secret@${host}/chat`);
    expect(said).toContain("write / as %2F");
    expect(said).not.toMatch(new RegExp(`secret|${port}`));
  }
});

test("another program's file is left as it is, even one of a single byte", async (context) => {
  const other = openSqlite(context);
  await other.query(SESSIONS);
  await other.query("INSERT INTO sessions VALUES ('mine', 1)");
  await other.close();

  for (const bytes of [readFileSync(other.file), Buffer.from("x")]) {
    const file = join(dataFolder(context), "chat.db");
    writeFileSync(file, bytes);
    const { mode } = statSync(file);
    expect(await tryFile(file)).toContain("DATA_DIR");
    expect([readFileSync(file).equals(bytes), statSync(file).mode]).toEqual([true, mode]);
  }
});
