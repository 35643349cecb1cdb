import { copyFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import fixture from "../../fixtures/step-12.json" with { type: "json" };
import { callerAt, register, serveDurable } from "../../support/durable-service.ts";
import { connectTo, runSolution } from "../../support/running-service.ts";
import { dataFolder, withoutLibsql } from "../../support/sqlite.ts";
import { run } from "../../support/workbook-copy.ts";

const textsOf = (...pages) => pages.flatMap(({ messages }) => messages.map((m) => m.message));

test("steps 12, 13 and 15 open a kept database whole, and then 12 refuses it untouched", async (context) => {
  const DATA_DIR = dataFolder(context);
  const file = join(DATA_DIR, "chat.db");
  copyFileSync(join(import.meta.dirname, "..", "..", "fixtures", "step-12.db"), file);

  for (const number of [12, 13, 15]) {
    const { url, child, exited } = await runSolution(findStep(number), { DATA_DIR });
    for (const { as, method, params, result } of fixture.answers) {
      const signedIn =
        as && (await callerAt(url)("sign-in", { name: as, password: fixture.password }));
      // `run` names the store, as the start of a cursor does.
      const run = result.cursor && { run: result.cursor.split("_")[0] };
      // The kept cursors have no mark, so nothing shows that they are of this history.
      const cursor = expect.stringMatching(`^${result.cursor}-\\w+$`);
      const answer = await callerAt(url, signedIn?.token)(method, params);
      expect(answer, `${number}`).toEqual(run ? { ...result, ...run, cursor } : result);
      if (!run) continue;
      const since = { ...params, since: result.cursor };
      const resumed = await callerAt(url, signedIn?.token)(method, since);
      expect(resumed.fresh).toBe(true);
    }
    expect(await callerAt(url)("history", { room: "private-den" })).toBe(401);
    child.send("shutdown");
    expect(await exited).toEqual([0, null]);
  }

  const bytes = readFileSync(file);
  await expect(runSolution(findStep(12), { DATA_DIR })).rejects.toThrow(/at version 4.* only 2/);
  expect(readFileSync(file).equals(bytes)).toBe(true);
});

test("wrong settings are reported together, before anything is made", async (context) => {
  const file = join(dataFolder(context), "notes.txt");
  writeFileSync(file, "mine");
  const started = runSolution(findStep(12), { DATA_DIR: join(file, "data"), PORT: "eighty" });

  await expect(started).rejects.toThrow(
    /did not start.\nDATA_DIR must be a folder.*\nPORT must be/,
  );
  expect(existsSync(join(file, "data"))).toBe(false);
});

test("history comes in pages, both ways, and an earlier page is guarded too", async (context) => {
  const { url, store } = await serveDurable(context);
  const call = callerAt(url);
  const { cursor } = await call("history");
  const texts = Array.from({ length: 300 }, (_, i) => `${i}`);
  for (const message of texts) await store.add({ room: "lobby", user: "Ana", message });

  const back = [await (await connectTo(url)).next("history")];
  do back.unshift(await call("history", { before: back[0].messages[0].position }));
  while (back[0].more);
  expect(back.map(({ messages }) => messages.length)).toEqual([100, 100, 100]);
  expect(textsOf(...back)).toEqual(texts);

  const on = [await call("history", { since: cursor })];
  while (on.at(-1).more) on.push(await call("history", { since: on.at(-1).cursor }));
  expect([textsOf(on[0]), textsOf(...on)]).toEqual([texts.slice(0, 100), texts]);

  for (const before of [0, 1.5, "soon", true]) expect(await call("history", { before })).toBe(400);
  await (await register(url, "Ben"))("create-room", { room: "private-den" });
  expect(await call("history", { room: "private-den", before: 999 })).toBe(401);
});

test("without libsql, step 11 runs, and step 12 says why it cannot", async () => {
  const env = withoutLibsql();
  const { url } = await runSolution(findStep(11), env);
  expect((await callerAt(url)("history")).messages).toEqual([]);
  const { code, stderr } = await run(ROOT, ["test", "12", "solution"], env);
  expect([code, stderr]).toEqual([2, expect.stringContaining("need SQLite")]);
});

test("after a restore, a cursor from before the backup resumes, and a later one starts afresh", async (context) => {
  async function start(DATA_DIR: string) {
    const { url, child, exited } = await runSolution(findStep(12), { DATA_DIR });
    const call = callerAt(url);
    const say = (message: string) => call("send-message", { user: "Ana", message });
    const stop = () => child.send("shutdown") && exited;
    return { url, call, say, stop, cursor: async () => (await call("history")).cursor };
  }
  const [folder, backup] = [dataFolder(context), dataFolder(context)];
  let chat = await start(folder);
  const { id } = await chat.say("kept");
  const inBackup = await chat.cursor();
  await chat.stop();
  cpSync(folder, backup, { recursive: true });

  chat = await start(folder);
  await chat.say("lost");
  const afterMessage = await chat.cursor();
  await chat.call("react", { id, reaction: "like" });
  const afterLike = await chat.cursor();
  await chat.stop();

  // The same positions are used again, and the like is even the same change.
  chat = await start(backup);
  await chat.say("new");
  await chat.call("react", { id, reaction: "like" });
  await chat.say("newer");

  for (const since of [afterMessage, afterLike]) {
    for (const history of [
      await chat.call("history", { since }),
      await (await fetch(`${chat.url}/messages?since=${since}&wait=25`)).json(),
      await (await connectTo(`${chat.url}/?since=${since}`)).next("history"),
    ]) {
      expect([history.fresh, textsOf(history)]).toEqual([true, ["kept", "new", "newer"]]);
    }
  }
  const resumed = await chat.call("history", { since: inBackup });
  expect([resumed.fresh, textsOf(resumed)]).toEqual([false, ["new", "kept", "newer"]]);
});
