import request from "supertest";
import { postgresSignals } from "../../../../shared/chat/service/postgres-signals.ts";
import { SqlMessageStore } from "../../../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../../../shared/chat/service/storage.ts";
import { connectTo } from "../../../../shared/checker/postgres/schema.ts";
import { askNode } from "../../../../shared/checker/run/node-start.ts";
import { blame, type Check, expect, openSocket } from "../../../../shared/checker/scenarios/kit.ts";
import { inTransaction } from "../../../../solutions/12-durable-chat/transaction.ts";
import * as signals from "../../../../solutions/14-many-servers/signals.ts";

export async function sharesTheChat(check: Check): Promise<void> {
  const { run } = check;
  run.restOfStart = askNode(run, { DATABASE_URL: (await run.schema("Node's start")).url });
  const own = await check.schema("the whole server");
  const app = await check.start({ env: { DATABASE_URL: own.url, HEARTBEAT_SECONDS: "0" } });
  // The other server is played by its store, on connections that are not cut with the schema's.
  const url = new URL(own.url);
  url.searchParams.delete("application_name");
  const database = await connectTo(url.href);
  check.onEnd(() => database.close());
  const storage = sqlStorage(database, inTransaction, postgresSignals(database, signals));
  const other: SqlMessageStore = new SqlMessageStore(
    storage,
    async () => (await other.lastPosition()) + 1,
  );
  const socket = await openSocket(app, "page");

  async function expectShown(message: string): Promise<void> {
    const isShown = (): boolean => socket.received().some((frame) => frame.includes(message));
    // The listening connection sends a query every 10 seconds. PostgreSQL delivers what was
    // committed before that with its answer at the latest, so none of this is real time.
    await app.until(isShown, 60_000);
    const got = `The page never gets "${message}".`;
    expect(isShown(), blame("servers-apart", "each message, on every server", got)).toBe(true);
  }

  app.tried = "A message is sent to this server, and then one to another.";
  await app.reply(request(app.url).post("/message").send({ user: "Ana", message: "from here" }));
  await expectShown("from here");
  await other.add({ room: "lobby", user: "Ben", message: "from there" });
  await expectShown("from there");

  app.tried = "This server's database connections are cut. Another server stores a message.";
  await own.cutConnections();
  await other.add({ room: "lobby", user: "Ben", message: "while you were away" });
  await expectShown("while you were away");
}
