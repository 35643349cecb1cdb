// The account store here never says that a right has ended, as when a notification is late or lost.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { memoryAccountStore } from "../../shared/chat/service/memory-account-store.ts";
import { register, serveDurable } from "../support/durable-service.ts";
import { connectTo, until } from "../support/running-service.ts";
import { serveAccounts } from "../support/signed-in.ts";

const room = "private-club";

async function club() {
  const running = await serveAccounts({}, { ...memoryAccountStore(), listen: () => () => {} });
  const { service, enter } = running;
  const [ana, ben] = [await enter("Ana"), await enter("Ben")];
  await ana.post("create-room", { room });
  await ana.post("add-member", { room, name: "Ben" });
  const say = (message: string, where = room) =>
    service.store.add({ room: where, user: "Ana", message });
  const socket = await ben.connect();
  await socket.next("history");

  /** Does something in the middle of the next call of a method, when its guard has said yes. */
  function afterGuard(method: string, action: () => Promise<unknown>): void {
    const once = vi.fn().mockImplementationOnce(action);
    service.use(async (call, next) => {
      if (call.method === method) await once();
      return next(call);
    });
  }
  /** Everything that Ben's socket was sent up to now. */
  async function heard(): Promise<string> {
    await Promise.race([socket.call("ping").catch(() => {}), socket.closed]);
    return JSON.stringify(socket.frames);
  }
  return { ...running, ana, ben, socket, say, afterGuard, heard };
}

function skipAWeek(): void {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 8 * 24 * 60 * 60 * 1000 });
  onTestFinished(() => void vi.useRealTimers());
}

describe.for([
  ["a removal", 403, ({ ana }) => ana.post("remove-member", { room, name: "Ben" })],
  ["signing out", 401, ({ ben }) => ben.post("sign-out")],
  ["a session's expiry", 401, skipAWeek],
] as const)("what is written after %s", ([, status, lose]) => {
  async function scene() {
    const all = await club();
    const loseAndSay = async () => {
      await lose(all);
      await all.say("secret");
      await all.service.feed.catchUp();
    };
    return { ...all, loseAndSay };
  }

  test("does not come as news, and the socket is told why", async () => {
    const { socket, loseAndSay, heard } = await scene();
    await socket.call("join", { room });
    await loseAndSay();

    expect(await heard()).not.toContain("secret");
    if (status === 401) expect(await socket.closed).toBe(4401);
    else expect(await socket.next("removed")).toEqual({ command: "removed", room });
  });

  test("does not come in the history of a join", async () => {
    const { socket, afterGuard, loseAndSay, heard } = await scene();
    afterGuard("join", loseAndSay);
    await socket.call("join", { room });
    expect(await heard()).not.toContain("secret");
  });

  test("does not come as the news that a join held back", async () => {
    const { service, socket, loseAndSay, heard } = await scene();
    vi.spyOn(service.store, "newest").mockImplementationOnce(() => loseAndSay().then(() => []));
    await socket.call("join", { room });
    expect(await heard()).not.toContain("secret");
  });

  test.for(["a socket", "POST", "GET", "a long poll"])("is not read by %s", async (way) => {
    const { url, service, ben, socket, say, afterGuard, loseAndSay } = await scene();
    const get = (query = "") =>
      fetch(`${url}/messages?room=${room}${query}`, { headers: ben.headers });
    const poll = way === "a long poll" && get("&wait=25");
    if (poll) await until(() => service.waitingPolls.size === 1);
    afterGuard("history", loseAndSay);
    if (poll) await say("This ends the wait.");

    if (way === "a socket")
      expect((await socket.call("history", { room })).error?.code).toBe(status);
    else if (way === "POST") expect((await ben.post("history", { room })).status).toBe(status);
    else expect((await (poll || get())).status).toBe(status);
  });

  test("does not come as presence", async () => {
    const all = await club();
    await all.socket.call("join", { room });
    await lose(all);
    const ana = await (await all.enter("Ana", "sign-in")).connect();
    await ana.call("join", { room });
    await ana.call("set-presence", { room, user: "Ana", typing: true });
    await ana.next("presence-patch");
    expect(await all.heard()).not.toContain("Ana");
  });
});

test("a session that has ended gets no result of a method that a learner adds", async () => {
  const { service, ben, afterGuard } = await club();
  service.method("rooms", {}, () => [{ name: "secret" }]);
  afterGuard("rooms", () => ben.post("sign-out"));
  expect((await ben.post("rooms")).status).toBe(401);
});

test("a notification right after a commit skips the sessions that ended before it", async (context) => {
  const { url, service, storage } = await serveDurable(context);
  const [ana, ben] = [await register(url, "Ana"), await register(url, "Ben")];
  const [stays, goes] = [await connectTo(url, ana.headers), await connectTo(url, ben.headers)];
  await Promise.all([stays.next("history"), goes.next("history")]);

  await storage.write(async (sql, signal) => {
    await sql.query("DELETE FROM sessions WHERE account_id = 'ben'");
    await signal("accounts", "ben");
  });
  for (const connection of service.connections) connection.notify("direct", { text: "secret" });

  expect((await stays.take(({ method }) => method === "direct")).params.text).toBe("secret");
  expect([await goes.closed, goes.frames]).toEqual([4401, []]);
});

test("frames keep their order behind a slow check, up to the goodbye", async () => {
  const { service, accounts, socket, say } = await club();
  await socket.call("join", { room });
  const slow: ((isMember: boolean) => void)[] = [];
  vi.spyOn(accounts, "isMember").mockImplementationOnce(() => new Promise((go) => slow.push(go)));
  // The package's client drops the frames that it has not yet parsed when its socket ends.
  let bytes = "";
  socket.connection.socket.on("data", (more) => {
    bytes += more;
  });
  await say("first");
  await until(() => slow.length === 1);
  await say("second", "lobby");
  await say("third");
  const stopped = service.stop();
  await until(() => service.audiences.of(room).size === 0);
  slow[0](true);

  await Promise.all([stopped, socket.closed]);
  expect(bytes).toMatch(/"first".*"second".*"third".*The server is shutting down/s);
});

test("a socket whose rights cannot be read is sent nothing more, and told to come back", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const { service, accounts, socket, say } = await club();
  await socket.call("join", { room });
  vi.spyOn(accounts, "isMember").mockImplementationOnce(async () => {
    await say("Its cursor would skip the first.");
    await service.feed.catchUp();
    throw new Error("The line is down.");
  });
  await say("The first");

  expect(await socket.closed).toBe(1013);
  expect(socket.frames.filter(({ command }) => command === "new-message")).toEqual([]);
});

test("a public room's news reads no rights, and a burst in a private one reads them once", async () => {
  const { service, accounts, socket, say } = await club();
  await socket.call("join", { room });
  const reads = [vi.spyOn(accounts, "findSession"), vi.spyOn(accounts, "isMember")];
  for (const [where, count] of [
    ["lobby", 0],
    [room, 1],
  ] as const) {
    await Promise.all(Array.from({ length: 50 }, (_, i) => say(`${where} ${i}`, where)));
    await service.feed.catchUp();
    await socket.take(({ message }) => message?.message === `${where} 49`);
    for (const read of reads) expect(read).toHaveBeenCalledTimes(count);
  }
});
