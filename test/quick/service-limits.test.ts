import { expect, onTestFinished, test, vi } from "vitest";
import { connectTo, postTo, until } from "../support/running-service.ts";
import { guards, serveInProcess } from "../support/service-in-process.ts";

const hi = { user: "Ana", message: "Hi" };
const serve = (env = {}) => serveInProcess({ features: [guards], env });

function fake(...toFake: string[]): void {
  vi.useFakeTimers({ toFake });
  onTestFinished(() => void vi.useRealTimers());
}

test("the rate is limited for each client, by every way in, and recovers", async () => {
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const { url } = await serve({ RATE_LIMIT: "2" });
  const [ana, ben] = [await connectTo(url), await connectTo(url)];
  const codes = async (socket, count: number) => {
    const calls = Array.from({ length: count }, () => socket.call("send-message", hi));
    return (await Promise.all(calls)).map(({ error }) => error?.code ?? "ok");
  };

  expect(await codes(ana, 3)).toEqual(["ok", "ok", 429]);
  ana.send({ command: "send-message", message: hi });
  expect((await ana.next("error")).error).toContain("too fast");
  expect((await ana.call("ping")).result).toBe("pong");
  expect(await codes(ben, 1)).toEqual(["ok"]);
  for (const status of [200, 200, 429]) {
    expect((await postTo(`${url}/message`, hi)).status).toBe(status);
  }
  now += 500;
  expect(await codes(ana, 2)).toEqual(["ok", 429]);
  now += 60_000;
  expect(await codes(ana, 3)).toEqual(["ok", "ok", 429]);
});

test.for(["-1", "1.5", "fast", "1e3"])("RATE_LIMIT=%s is refused", async (value) => {
  await expect(serve({ RATE_LIMIT: value })).rejects.toThrow("RATE_LIMIT must be a whole number");
});

test("a full server refuses a socket, serves HTTP, and has room when one leaves", async () => {
  const { url, service } = await serve({ MAX_CONNECTIONS: "1" });
  const ana = await connectTo(url);
  await expect(connectTo(url)).rejects.toThrow("503");
  expect((await postTo(`${url}/message`, hi)).status).toBe(200);
  ana.connection.close();
  await until(() => service.connections.size === 0);
  expect((await (await connectTo(url)).next("history")).messages).toHaveLength(1);
});

test("step 8, which has no heartbeat, pings a quiet socket every 20 seconds", async () => {
  const { url, service } = await serveInProcess();
  fake("setTimeout", "clearTimeout");
  const quiet = await connectTo(url);
  const [{ webSocket }] = service.connections;
  for (let round = 0; round < 3; round++) {
    const answered = new Promise((resolve) => webSocket.once("pong", resolve));
    vi.advanceTimersByTime(20_000);
    await answered;
  }
  expect((await quiet.call("history")).result.messages).toEqual([]);
});

test("the heartbeat cuts a silent socket, and keeps an idle one that answers", async () => {
  fake("setInterval", "clearInterval");
  const { url, service } = await serve();
  const [idle, dead] = [await connectTo(url), await connectTo(url)];
  const [first, second] = service.connections;
  dead.connection.on("ping", (cancel) => cancel());
  const answered = new Promise((resolve) => first.webSocket.once("pong", resolve));
  vi.advanceTimersByTime(15_000);
  await answered;
  expect(second.isOpen).toBe(true);
  vi.advanceTimersByTime(15_000);

  expect(await dead.closed).toBe(1006);
  expect((await idle.call("ping")).result).toBe("pong");
});

test("a history above the limit for unread bytes does not cut its reader off", async () => {
  const { url, service } = await serve();
  const long = { room: "lobby", user: "Ana", message: "é".repeat(1000) };
  for (let i = 0; i < 5000; i++) await service.store.add(long);
  service.hooks.open.push(async () => {
    await new Promise((resolve) => setImmediate(resolve));
    await service.store.add(long);
  });
  const ana = await connectTo(url);

  expect((await ana.next("history")).messages).toHaveLength(5000);
  expect((await ana.next("new-message")).message.position).toBe(5001);
});

test("a stop tells the pages, finishes what is in flight, and takes nothing new", async () => {
  const { url, service } = await serve();
  const ana = await connectTo(url);
  const poll = fetch(`${url}/messages?wait=25`);
  await until(() => service.waitingPolls.size === 1);
  const held: (() => void)[] = [];
  service.use((call, next) => new Promise<void>((go) => held.push(go)).then(() => next(call)));
  const inFlight = [ana.call("send-message", hi), postTo(`${url}/message`, hi)];
  await until(() => held.length === 2);

  const stopped = service.stop();
  await ana.take(({ method }) => method === "shutting-down");
  expect((await poll).status).toBe(200);
  expect((await ana.call("send-message", hi)).error.code).toBe(503);
  for (const go of held) go();

  expect(await Promise.all(inFlight)).toMatchObject([{ result: hi }, { status: 200 }]);
  expect(await ana.closed).toBe(1001);
  expect(ana.frames.filter(({ command }) => command === "new-message")).toHaveLength(2);
  await stopped;
});
