// What a database's files hold, and who can read them.

import { chmodSync, copyFileSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { connectTo } from "../../../shared/checker/postgres/schema.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { callerAt, serveDurable } from "../../support/durable-service.ts";
import { emptySchema } from "../../support/postgres.ts";
import { runSolution } from "../../support/running-service.ts";
import { PASSWORD } from "../../support/signed-in.ts";
import { dataFolder, openSqlite } from "../../support/sqlite.ts";

const FIXTURES = join(import.meta.dirname, "..", "..", "fixtures");
const KEEP_WAITING = "UPDATE jobs SET run_at = 9000000000000";

const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
const holds = (folder: string, text: string) =>
  filesIn(folder).some((file) => readFileSync(file).includes(text));

function expectModes(paths: string[], modes: number[]): void {
  if (process.platform === "win32") return;
  expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual(modes);
}

/** Both fixtures hold this chat. Gives Ben's way to call. */
async function expectWhole(url: string) {
  const signIn = async (name: string) =>
    callerAt(url, (await callerAt(url)("sign-in", { name, password: PASSWORD })).token);
  const [ana, ben] = [await signIn("Ana"), await signIn("Ben")];
  expect((await ben("history")).messages).toMatchObject([{ message: "Hello @Ben 👋", likes: 1 }]);
  const den = await ben("history", { room: "private-den" });
  expect(den.messages).toMatchObject([{ message: "Just us" }]);
  expect(await ben("mentions")).toMatchObject([{ user: "Ana" }]);
  expect(await ana("waiting-messages")).toMatchObject([{ message: "Next week" }]);
  return ben;
}

test("step 14 opens the database of version 0.1.0 whole", async (context) => {
  const database = await connectTo((await emptySchema(context)).url);
  context.onTestFinished(() => database.close());
  await database.query(readFileSync(join(FIXTURES, "step-14.sql"), "utf8") + KEEP_WAITING);

  await expectWhole((await runSolution(findStep(14), { DATABASE_URL: database.url })).url);
});

test("step 15 opens a file of version 0.3.0 whole, wipes it and makes it private", async (context) => {
  const DATA_DIR = dataFolder(context);
  copyFileSync(join(FIXTURES, "step-15.db"), join(DATA_DIR, "chat.db"));
  const old = openSqlite(context, DATA_DIR);
  await old.query(KEEP_WAITING);
  await old.close();
  for (const file of filesIn(DATA_DIR)) chmodSync(file, 0o644);
  expect(holds(DATA_DIR, "deleted secret")).toBe(true);

  const ben = await expectWhole((await runSolution(findStep(15), { DATA_DIR })).url);

  expect(JSON.stringify(await ben("direct-messages"))).toContain("Only for you");
  expect(holds(DATA_DIR, "deleted secret")).toBe(false);
  expectModes(filesIn(DATA_DIR), [0o600, 0o600, 0o600]);
});

test("a new database and its folder are private", async (context) => {
  const folder = join(dataFolder(context), "new");
  await openSqlite(context, folder).query("CREATE TABLE fruit (name TEXT)");

  expectModes([folder, ...filesIn(folder)], [0o700, 0o600, 0o600, 0o600]);
});

test("a file loses a text as soon as it is deleted", async (context) => {
  const { storage, store, jobs } = await serveDurable(context);
  const [{ file }] = await storage.read("PRAGMA database_list");
  async function expectWiped(text: string, remove: () => Promise<unknown>): Promise<void> {
    expect(holds(dirname(file), text)).toBe(true);
    await remove();
    expect(holds(dirname(file), text)).toBe(false);
  }

  for (const message of ["short secret", "長い秘密".repeat(500)]) {
    const { id } = await store.add({ room: "lobby", user: "Ana", message });
    await store.add({ room: "lobby", user: "Ana", message: "kept" });
    for (const _ of [1, 2, 3]) await store.react(id, "like");
    await expectWiped(message.slice(0, 12), () => store.remove(id));
  }
  const claim = async (data: string) => {
    await jobs.add({ kind: "send-later", data, runAt: 0, owner: { id: "ana", limit: 9 } });
    return jobs.claim(1, 2);
  };
  const sent = await claim("late secret");
  await expectWiped("late secret", () => jobs.finish(sent));
  const refused = await claim("refused secret");
  await jobs.giveUp(refused, "No");
  await expectWiped("refused secret", () => jobs.dismiss("ana", refused.id));
  expect(await store.newest({ room: "lobby", upTo: 99, limit: 9 })).toHaveLength(2);
});
