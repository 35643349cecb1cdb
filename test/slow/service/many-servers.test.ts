import { expect, test, vi } from "vitest";
import { housekeeping } from "../../../shared/chat/service/housekeeping.ts";
import { postgresJobStore } from "../../../shared/chat/service/postgres-job-store.ts";
import { sharedPresence } from "../../../shared/chat/service/shared-presence.ts";
import { sqlAccountStore } from "../../../shared/chat/service/sql-account-store.ts";
import { connectTo as openDatabase } from "../../../shared/checker/postgres/schema.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import * as locks from "../../../solutions/14-many-servers/locks.ts";
import { emptySchema, openPostgres } from "../../support/postgres.ts";
import { connectTo, postTo, runSolution, until } from "../../support/running-service.ts";
import { account } from "./stores/account-suite.ts";
import { AWKWARD } from "./stores/message-suite.ts";

test("two servers that start at once are one chat", async (context) => {
  const schema = await emptySchema(context);
  const env = { DATABASE_URL: schema.url, PASSWORD_COST: "2" };
  const [a, b] = await Promise.all([1, 2].map(() => runSolution(findStep(14), env)));
  const { text } = await postTo(`${a.url}/call/register`, { name: "O'Neil", password: "12345678" });
  const signedIn = { Authorization: `Bearer ${JSON.parse(text).token}` };
  const [ana, neil] = [await connectTo(a.url), await connectTo(b.url, signedIn)];
  await Promise.all([ana.next("history"), neil.next("history")]);
  const say = (message: string) => postTo(`${a.url}/message`, { user: "Ana", message });

  // A message, and a cursor from one server on the other.
  await say("one");
  const news = await neil.next("new-message");
  expect(await ana.next("new-message")).toEqual(news);
  await say("two");
  const resumed = await (await connectTo(`${b.url}/?since=${news.cursor}`)).next("history");
  expect(resumed).toMatchObject({ fresh: false, messages: [{ message: "two" }] });

  // Presence.
  await neil.call("set-presence", { user: "O'Neil", typing: true });
  expect((await ana.next("presence-patch")).changed).toEqual([{ name: "O'Neil", typing: true }]);

  // A job, and the mention that it makes.
  await say('@"O\'Neil" lunch?');
  await neil.take(({ method }) => method === "mentions-changed");
  await until(async () => (await neil.call("mentions")).result.length === 1);

  // Signing out on one server closes the socket on the other.
  await postTo(`${a.url}/call/sign-out`, {}, signedIn);
  expect(await neil.closed).toBe(4401);
  expect((await ana.next("presence-patch")).left).toEqual(["O'Neil"]);

  // A socket that opens while the tables cannot be read is told to come back, and is not refused.
  const database = await openDatabase(schema.url);
  context.onTestFinished(() => database.close());
  await database.query("ALTER TABLE changes RENAME TO away");
  const unlucky = await connectTo(`${b.url}/?room=den`);
  expect([await unlucky.closed, unlucky.frames]).toEqual([1013, []]);
  await database.query("ALTER TABLE away RENAME TO changes");

  const rounds = `${a.printed()}${b.printed()}`.match(/housekeeping, with token 1\./g);
  expect(rounds).toHaveLength(1);
  a.child.send("shutdown");
  expect(await a.exited).toEqual([0, null]);
});

test("presence keeps any name, and ends when a server stops or its rows expire", async (context) => {
  const { storage, database } = await openPostgres(context);
  const [here, there, dead] = [1, 2, 3].map(() => sharedPresence(storage));
  for (const each of [here, there]) await each.start();
  context.onTestFinished(() => here.stop());
  const people = AWKWARD.map((name) => ({ name, typing: false }));
  const rooms = ["__proto__", `a 'b" \\ \uffff 👍`];

  for (const room of rooms) there.announce(room, people);
  await until(() => here.names().length === 2);
  expect(rooms.map(here.peopleIn)).toEqual([people, people]);
  await there.stop();
  await until(() => here.names().length === 0);

  dead.announce("den", people);
  await until(() => here.names().length === 1);
  await database.query("UPDATE presence SET expires_at = now()");
  await storage.write((_sql, signal) => signal("presence", "den"));
  await until(() => here.names().length === 0);
});

test("workers at once get a job each, and an owner's limit holds", async (context) => {
  const { storage } = await openPostgres(context);
  const jobs = postgresJobStore(storage);
  const eight = <T>(make: () => Promise<T>) => Promise.all(Array.from({ length: 8 }, make));

  const owner = { id: "ana", limit: 5 };
  const added = await eight(() => jobs.add({ kind: "k", data: null, runAt: 0, owner }));
  expect(added.filter(Boolean)).toHaveLength(5);

  await storage.write(async (sql) => {
    const [held] = await sql.query("SELECT id FROM jobs ORDER BY run_at LIMIT 1 FOR UPDATE");
    const claimed = (await eight(() => jobs.claim(1, 100))).flatMap((job) => job?.id ?? []);
    expect([claimed.length, new Set([held.id, ...claimed]).size]).toEqual([4, 5]);
  });
});

test("housekeeping removes what has expired, unless its lock was taken over", async (context) => {
  const { storage, database } = await openPostgres(context);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  context.onTestFinished(() => log.mockRestore());
  const accounts = sqlAccountStore(storage);
  await accounts.addAccount(account("ana"));
  const [now, day] = [Date.now(), 24 * 60 * 60 * 1000];
  for (const [id, days] of [
    ["old", -1],
    ["new", 1],
  ] as const) {
    await accounts.addSession({ tokenHash: id, accountId: "ana", expiresAt: now + days * day });
    const job = "INSERT INTO jobs (id, kind, data, run_at, failed_at) VALUES ($1, 'k', '1', 0, $2)";
    await database.query(job, [id, now + (days - 7) * day]);
    const row = "INSERT INTO presence VALUES ($1, 's', '[]', now() + $2 * interval '1 day')";
    await database.query(row, [id, days]);
  }
  async function round(pieces): Promise<string[]> {
    const part = housekeeping(storage, pieces);
    await part.start();
    await part.stop();
    const left = `SELECT token_hash AS id FROM sessions UNION ALL SELECT id FROM jobs
      UNION ALL SELECT room FROM presence`;
    return (await database.query<{ id: string }>(left)).map(({ id }) => id);
  }

  async function takeAndLose(sql, name: string, seconds: number) {
    const lost = await locks.takeLock(sql, name, 0);
    await locks.releaseLock(sql, name, await locks.takeLock(sql, name, seconds));
    return lost;
  }
  expect(await round({ ...locks, takeLock: takeAndLose })).toHaveLength(6);
  expect(await round(locks)).toEqual(["new", "new", "new"]);
  expect(await storage.write((sql) => locks.takeLock(sql, "housekeeping", 0))).toBe(4);

  await database.query("UPDATE jobs SET id = 'refused', owner = 'ana', failed_at = 0");
  expect(await round(locks)).toContain("refused");
});

test("a transaction that hides a failed statement is not taken for committed", async (context) => {
  const { storage } = await openPostgres(context);
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  context.onTestFinished(() => log.mockRestore());

  const write = storage.write((sql) => sql.query("SELECT 1 / 0").catch(() => "fine"));
  await expect(write).rejects.toMatchObject({ code: "unavailable" });
  expect(await storage.read("SELECT 1 AS one")).toEqual([{ one: 1 }]);
});
