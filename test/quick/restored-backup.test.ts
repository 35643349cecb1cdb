import { once } from "node:events";
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { MemoryStore } from "../../shared/chat/service/memory-store.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { callerAt } from "../support/durable-service.ts";
import { connectTo, runSolution } from "../support/running-service.ts";
import { serveInProcess } from "../support/service-in-process.ts";
import { dataFolder } from "../support/sqlite.ts";

const textsOf = ({ messages }) => messages.map(({ message }) => message);

test("after a restore, a cursor from before the backup resumes, and a later one starts afresh", async (context) => {
  async function start(DATA_DIR: string) {
    const { url, child } = await runSolution(findStep(12), { DATA_DIR });
    const call = callerAt(url);
    const say = (message: string) => call("send-message", { user: "Ana", message });
    const stop = () => child.send("shutdown") && once(child, "exit");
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

test("each cursor of the news resumes on a later server, whatever happened to its message", async () => {
  const store = new MemoryStore();
  const first = await serveInProcess({ store });
  const socket = await connectTo(first.url);
  const cursors = [(await socket.next("history")).cursor];
  const ids = [];
  for (let i = 0; i < 45; i++) {
    ids.push((await store.add({ room: "lobby", user: "Ana", message: `${i}` })).id);
    cursors.push((await socket.next("new-message")).cursor);
  }
  for (const id of ids) await store.remove(id);

  const call = callerAt((await serveInProcess({ store, pageSize: 1 })).url);
  for (const [i, since] of cursors.slice(0, -1).entries()) {
    const expected = { fresh: false, cursor: cursors[i + 1], messages: [{ id: ids[i] }] };
    expect(await call("history", { since })).toMatchObject(expected);
  }
});
