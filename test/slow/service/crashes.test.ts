import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { STEP_12_MIGRATIONS } from "../../../shared/chat/service/schema.ts";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { migrate } from "../../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../../solutions/12-durable-chat/transaction.ts";
import { callerAt, register } from "../../support/durable-service.ts";
import { connectTo, runSolution, until } from "../../support/running-service.ts";
import { dataFolder, openSqlite } from "../../support/sqlite.ts";
import { soak } from "../../support/tools.ts";
import { Command } from "../../support/workbook-copy.ts";

/** Every message of the lobby after a cursor, page by page. */
async function allSince(url: string, since: string) {
  const messages = [];
  for (let page = { cursor: since, more: true }; page.more; ) {
    page = await callerAt(url)("history", { since: page.cursor });
    expect(page.fresh).toBe(false);
    messages.push(...page.messages);
  }
  return messages;
}

test("killed again and again under load, step 12 has each acknowledged message once", async (context) => {
  const env = { DATA_DIR: dataFolder(context), RATE_LIMIT: "0" };
  /** The id that each text was acknowledged or broadcast with. */
  const promised = new Map<string, string>();
  const unanswered = new Set<string>();
  let [cursor, count, retried] = ["", 0, 0];

  for (let kill = 0; kill < soak(20, 6); kill++) {
    const { url, child, exited } = await runSolution(findStep(12), env);
    cursor ||= (await callerAt(url)("history")).cursor;
    const sockets = await Promise.all([1, 2, 3, 4].map(() => connectTo(url)));
    const retries = [...unanswered];
    retried += retries.length;

    for (const { connection, send } of sockets) {
      const sendNext = (): void => {
        const text = retries.pop() ?? `message ${count++}`;
        unanswered.add(text);
        const params = { user: "Ana", message: text, key: text };
        send({ jsonrpc: "2.0", id: text, method: "send-message", params });
      };
      connection.on("message", ({ utf8Data }) => {
        const { command, message, result } = JSON.parse(utf8Data);
        const stored = command === "new-message" ? message : result;
        if (!stored) return;
        // Were it lost and then sent again, its id would differ from this first one.
        if (!promised.has(stored.message)) promised.set(stored.message, stored.id);
        if (result && unanswered.delete(result.message)) sendNext();
      });
      for (let i = 0; i < 5; i++) sendNext();
    }
    const before = promised.size;
    await until(() => promised.size > before + 100);
    await sleep((kill * 7) % 50);
    child.kill("SIGKILL");
    await Promise.all([exited, ...sockets.map(({ closed }) => closed)]);
  }

  const stored = await allSince((await runSolution(findStep(12), env)).url, cursor);
  const ids = new Map(stored.map(({ message, id }) => [message, id]));
  expect(ids.size).toBe(stored.length);
  expect([...promised].filter(([text, id]) => ids.get(text) !== id)).toEqual([]);
  expect(await openSqlite(context, env.DATA_DIR).query("PRAGMA integrity_check")).toEqual([
    { integrity_check: "ok" },
  ]);
  process.stdout.write(`${promised.size} acknowledged or broadcast, ${retried} sent again\n`);
});

test("a job that was running at a kill runs again, and its message shows once", async (context) => {
  const env = { DATA_DIR: dataFolder(context), RATE_LIMIT: "0", PASSWORD_COST: "2" };
  let server = await runSolution(findStep(13), env);
  const { cursor } = await callerAt(server.url)("history");
  const database = openSqlite(context, env.DATA_DIR);
  const texts = [];
  for (const name of ["Ana", "Ben", "Cleo", "Dev", "Eve", "Femi", "Gus", "Hana"]) {
    const member = await register(server.url, name);
    for (let i = 0; i < 20; i++) {
      texts.push(`${name} ${i}`);
      await member("send-later", { message: `${name} ${i}`, seconds: 3600 });
    }
  }
  async function restart(meanwhile: () => Promise<unknown>): Promise<void> {
    server.child.kill("SIGKILL");
    await server.exited;
    await meanwhile();
    server = await runSolution(findStep(13), env);
  }
  const count = async (rows: string) => (await database.query(`SELECT 1 FROM ${rows}`)).length;
  await restart(() => database.query("UPDATE jobs SET run_at = 0"));

  let interrupted = 0;
  while (interrupted < 3 && (await count("jobs WHERE attempts = 0")) > 0) {
    const before = await count("messages");
    await until(
      async () =>
        (await count("messages")) > before || (await count("jobs WHERE attempts = 0")) === 0,
    );
    await restart(async () => {
      interrupted = await count("jobs WHERE attempts > 0");
    });
  }
  await until(async () => (await count("jobs")) === 0);

  const stored = await allSince(server.url, cursor);
  expect(stored.map(({ message }) => message).sort()).toEqual(texts.sort());
  expect(interrupted).toBeGreaterThan(0);
  process.stdout.write(`${interrupted} jobs were cut short\n`);
});

test("a step whose server refuses its DATA_DIR does not only say that it passed", async (context) => {
  const DATA_DIR = dataFolder(context);
  await openSqlite(context, DATA_DIR).query("CREATE TABLE recipes (name TEXT)");
  const command = new Command(ROOT, ["step", "12", "solution"], { DATA_DIR });

  expect(await command.printed(/browser did not start/)).toMatch(/"recipes".*Step 12: passed/s);
});

test("measures joining a room of a hundred messages, and a far larger one", async (context) => {
  const servers = [];
  for (const size of [100, soak(1_000_000, 10_000)]) {
    const DATA_DIR = dataFolder(context);
    const database = openSqlite(context, DATA_DIR);
    await migrate(database, STEP_12_MIGRATIONS);
    await inTransaction(database, async (sql) => {
      await sql.query(
        `WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < $1)
         INSERT INTO messages (id, position, room, user_name, body, sent_at)
         SELECT printf('%036d', i), i, 'lobby', 'Ana', printf('%080d', i), $2 FROM n`,
        [size, new Date().toISOString()],
      );
      await sql.query("INSERT INTO changes SELECT position, 'added', room, id FROM messages");
      await sql.query("INSERT INTO chat VALUES (1, 'measured', $1)", [size]);
    });
    await database.close();
    const { url } = await runSolution(findStep(12), { DATA_DIR, RATE_LIMIT: "0" });
    servers.push({ size, url, times: [] });
  }

  // The two take turns, so that a busy moment slows both.
  for (let round = 0; round < soak(500, 20); round++) {
    for (const { size, url, times } of servers) {
      const started = performance.now();
      const { connection, frames } = await connectTo(url);
      if (frames.length === 0) await new Promise((resolve) => connection.once("message", resolve));
      times.push(performance.now() - started);
      const { messages } = frames[0];
      expect([messages.length, messages.at(-1).position]).toEqual([100, size]);
      connection.close();
    }
  }
  for (const { size, times } of servers) {
    const median = times.sort((a, b) => a - b)[times.length / 2].toFixed(2);
    process.stdout.write(`${size} messages: ${median} ms from connecting to the history\n`);
  }
});
