import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { retry, timeout } from "../../shared/chat/client/interceptors.ts";
import { Audiences } from "../../shared/chat/service/audiences.ts";
import { cursorOf } from "../../shared/chat/service/cursors.ts";
import { Feed } from "../../shared/chat/service/feed.ts";
import { MemoryStore } from "../../shared/chat/service/memory-store.ts";
import { chain } from "../../solutions/08-requests-and-interceptors/chain.ts";
import { callerAt } from "../support/durable-service.ts";
import { connectTo, postTo, until } from "../support/running-service.ts";
import { serveInProcess } from "../support/service-in-process.ts";

const draft = (message: string, room = "lobby") => ({ room, user: "Ana", message });
const textsIn = (frames) =>
  frames.flatMap((frame) => frame.messages ?? frame.message ?? []).map(({ message }) => message);

describe("calls", () => {
  test("every way in passes one chain, and is logged without its params", async () => {
    const { url, log } = await serveInProcess({ env: { LOG_CALLS: "1" } });
    const socket = await connectTo(url);
    await postTo(`${url}/message`, draft("secret"));
    await postTo(`${url}/call/react`, {});
    await fetch(`${url}/messages`);
    socket.send({ command: "react", id: "none", reaction: "like" });
    await socket.next("error");
    await socket.call("\u001b[2J\n");

    expect(log.mock.calls.slice(1).map(([line]) => line.replace(/, \d+ ms$/, ""))).toEqual([
      "socket join: ok",
      "http send-message: ok",
      "http react: invalid-params",
      "http history: ok",
      "socket react: not-found",
      "socket ?[2J?: method-not-found",
    ]);
  });

  test("a bug's words go to the log, and not to the caller", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const { url, service } = await serveInProcess();
    service.method("bug", {}, () => Promise.reject(new Error("the password is 1234")));
    const replies = [await postTo(`${url}/call/bug`, {}), await (await connectTo(url)).call("bug")];

    expect(replies).toMatchObject([{ status: 500 }, { error: { code: -32603 } }]);
    expect(JSON.stringify(replies)).not.toContain("1234");
    expect(logged).toHaveBeenCalledTimes(2);
    expect((await postTo(`${url}/call/%`, {})).status).toBe(400);
  });

  test("a key stores once, and only for its own sender", async () => {
    const socket = await connectTo((await serveInProcess()).url);
    const send = async (user: string) =>
      (await socket.call("send-message", { user, message: "Hi", key: "k" })).result.id;
    const [first, again, other] = await Promise.all(["Ana", "Ana", "Ben"].map(send));

    expect([again === first, other === first]).toEqual([true, false]);
    expect((await socket.call("history")).result.messages).toHaveLength(2);
  });

  test("command frames keep their order, however many wait for a slow store", async () => {
    const { url, service } = await serveInProcess();
    let calls = 0;
    service.use(async (call, next) => {
      if (calls++ % 2) await new Promise((resolve) => setImmediate(resolve));
      return next(call);
    });
    const socket = await connectTo(url);
    const texts = Array.from({ length: 2000 }, (_, i) => `${i}`);
    for (const text of texts) socket.send({ command: "send-message", message: draft(text) });
    await until(() => socket.frames.length > texts.length);

    expect(textsIn(socket.frames)).toEqual(texts);
  });

  test("the server's call to a page ends when the page leaves", async () => {
    const { url, service } = await serveInProcess();
    const socket = await connectTo(url);
    const [connection] = service.connections;
    const asked = connection.call("ping");
    socket.connection.socket.destroy();

    await expect(asked).rejects.toMatchObject({ code: "closed" });
    expect([service.connections.size, service.audiences.of("lobby").size]).toEqual([0, 0]);
  });

  test.for([
    ["retry, then timeout", [retry(3), timeout(2000)], 6000, 3],
    ["timeout, then retry", [timeout(2000), retry(3)], 2000, 1],
  ] as const)("%s", async ([, interceptors, ms, tries]) => {
    vi.useFakeTimers({ now: 0 });
    onTestFinished(() => void vi.useRealTimers());
    const silent = vi.fn(() => new Promise(() => {}));
    const call = chain([...interceptors], silent)({ method: "history", params: {} });
    const ended = call.catch(({ code }) => [code, Date.now(), silent.mock.calls.length]);
    await vi.runAllTimersAsync();

    expect(await ended).toEqual(["timeout", ms, tries]);
  });
});

describe("delivery", () => {
  test("a socket gets each message once, however a slow store's answers interleave", async () => {
    const property = fc.asyncProperty(fc.scheduler(), fc.nat(5), async (scheduler, joinsAt) => {
      const store = new MemoryStore();
      for (const name of ["changes", "newest"]) {
        store[name] = scheduler.scheduleFunction(store[name].bind(store));
      }
      const frames = [];
      const send = (frame) => frames.push(frame);
      const connection = { isOpen: true, rooms: new Map(), send, drained: async () => {} };
      const feed = new Feed(store, (news) => {
        for (const each of audiences.of(news.room)) each.send(news);
      });
      const audiences = new Audiences({ feed, pageSize: 2 });
      await scheduler.waitFor(feed.start());

      const actions = [..."abcde"].map((text) => () => store.add(draft(text)));
      actions.splice(
        joinsAt,
        0,
        () => void audiences.add(connection, "lobby", cursorOf(store.id, 0, [])),
      );
      actions.splice(2, 0, () => store.add(draft("elsewhere", "other")));
      scheduler.scheduleSequence(actions.map((action) => async () => action()));
      await scheduler.waitIdle();

      expect(textsIn(frames)).toEqual([..."abcde"]);
    });
    await fc.assert(property, { seed: 8, numRuns: 200 });
  });

  test("a long poll gets a message that came while its history was being read", async () => {
    const { url, service } = await serveInProcess();
    const { store, feed } = service;
    vi.spyOn(store, "newest").mockImplementationOnce(async () => {
      await store.add(draft("In the gap"));
      await feed.catchUp();
      return [];
    });

    expect(textsIn([await (await fetch(`${url}/messages?wait=25`)).json()])).toEqual([
      "In the gap",
    ]);
    expect(service.waitingPolls.size).toBe(0);
  });

  test("news goes on after a read of the store has failed", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const { url, service } = await serveInProcess();
    const socket = await connectTo(url);
    await socket.next("history");
    vi.spyOn(service.store, "changes").mockRejectedValueOnce(new Error("The line is down."));
    await service.store.add(draft("Late"));

    expect((await socket.next("new-message")).message.message).toBe("Late");
    expect(logged).toHaveBeenCalledOnce();
  });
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

test.for(["", "?room=cats", "?room=a%26b%3F%2F%2Fc"])("/%s leads to the page", async (query) => {
  const { url } = await serveInProcess({});
  const reply = await fetch(`${url}/${query}`, { redirect: "manual" });
  expect([reply.status, reply.headers.get("location")]).toEqual([302, `/websocket${query}`]);
});
