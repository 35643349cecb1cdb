import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { connectTo as openDatabase } from "../../../shared/checker/postgres/schema.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { nextPosition } from "../../../solutions/14-many-servers/positions.ts";
import { ownCluster } from "../../support/postgres.ts";
import { listenOn } from "../../support/raw-wire.ts";
import { connectTo, postTo, runSolution, until } from "../../support/running-service.ts";

const SENDERS = 20;
/** Acknowledged messages between one disaster and the next. */
const STRETCH = 150;

test("every page gets every message once and in one order, whatever dies", async (context) => {
  const cluster = await ownCluster(context);
  const start = () => runSolution(findStep(14), { DATABASE_URL: cluster.url, RATE_LIMIT: "0" });
  const servers = await Promise.all([start(), start()]);
  const acknowledged: string[] = [];
  let [sending, reading, retries] = [true, true, 0];
  context.onTestFinished(() => {
    sending = reading = false;
  });

  /** Does what an outbox does, behind a load balancer: one key, to one server after another. */
  async function send(sender: number): Promise<void> {
    for (let n = 0, turn = sender; sending; n++) {
      const message = `${sender}-${n}`;
      const draft = { user: `Sender ${sender}`, message, key: message };
      const attempt = () => postTo(`${servers[turn % 2].url}/call/send-message`, draft);
      while (reading && (await attempt().catch(() => undefined))?.status !== 200) {
        turn++;
        retries++;
        await sleep(50);
      }
      acknowledged.push(message);
    }
  }

  /** Keeps all that it is sent, repeats too. When its socket closes, it resumes on the other server. */
  async function openPage(turn: number, hopMs?: number) {
    const sockets = [await connectTo(servers[turn].url)];
    await until(() => sockets[0].frames.length > 0);
    const frames = () => sockets.flatMap((socket) => socket.frames);
    void (async () => {
      while (reading) {
        const { connection, closed } = sockets.at(-1);
        await Promise.race([closed, ...(hopMs ? [sleep(hopMs)] : [])]);
        if (!reading) return;
        connection.removeAllListeners("message").socket.destroy();
        const { cursor } = frames().findLast((frame) => frame.cursor);
        const next = () => connectTo(`${servers[++turn % 2].url}/?since=${cursor}`).catch(() => {});
        const socket = await until(() => !reading || next());
        if (reading) sockets.push(socket);
      }
    })();
    const texts = (): string[] =>
      frames()
        .flatMap((frame) => frame.messages ?? frame.message ?? [])
        .map(({ message }) => message);
    return { texts, sockets };
  }

  const pages = await Promise.all([openPage(0), openPage(1), openPage(0, 300)]);
  const senders = Array.from({ length: SENDERS }, (_, sender) => send(sender));
  async function stretch(): Promise<void> {
    const goal = acknowledged.length + STRETCH;
    await until(() => acknowledged.length >= goal);
  }
  for (const victim of [0, 1]) {
    await stretch();
    await cluster.restart();
    await stretch();
    servers[victim].child.kill("SIGKILL");
    await stretch();
    servers[victim] = await start();
  }
  await stretch();
  sending = false;
  await Promise.all(senders);

  await until(() => pages.every(({ texts }) => texts().length >= acknowledged.length)).catch(
    () => {},
  );
  const order = pages[0].texts();
  expect(order.toSorted()).toEqual(acknowledged.toSorted());
  for (const { texts } of pages) expect(texts()).toEqual(order);
  const sockets = pages.map((page) => page.sockets.length);
  expect(Math.min(retries, ...sockets)).toBeGreaterThan(1);
  console.log(`${order.length} messages, ${retries} retries, pages with ${sockets} sockets`);
});

test("a killed server's people leave, and live ones outlast a restart", async (context) => {
  const cluster = await ownCluster(context);
  const start = () => runSolution(findStep(14), { DATABASE_URL: cluster.url });
  const servers = await Promise.all([start(), start(), start()]);
  const [ana, ben, cleo] = await Promise.all(servers.map(({ url }) => connectTo(url)));
  for (const [user, socket] of Object.entries({ Ana: ana, Ben: ben, Cleo: cleo })) {
    await socket.next("history");
    await socket.call("set-presence", { user });
  }
  const names = async () => `${(await ana.call("who")).result.map(({ name }) => name).sort()}`;
  await until(async () => (await names()) === "Ana,Ben,Cleo");

  await cluster.restart();
  servers[2].child.kill("SIGKILL");

  await ana.take(({ left }) => left?.includes("Cleo"));
  await until(async () => (await names()) === "Ana,Ben");
});

test("a server gets past one that froze in a write, and a listener that went silent", async (context) => {
  const cluster = await ownCluster(context);
  const url = new URL(cluster.url);
  const port = Number(url.port);
  let listens = 0;
  // This relay passes everything on, but for what the database says to the first listener.
  const relay = createServer((near) => {
    const far = connect(port, "127.0.0.1");
    for (const end of [near, far]) end.on("error", () => {}).on("close", () => far.destroy());
    near.pipe(far).pipe(near);
    near.on("data", (bytes) => {
      if (bytes.includes("LISTEN") && ++listens === 1) setTimeout(() => far.unpipe(near), 500);
    });
  });
  url.port = `${await listenOn(relay)}`;

  const server = await runSolution(findStep(14), { DATABASE_URL: url.href });
  const page = await connectTo(server.url);
  await page.next("history");

  const frozen = await openDatabase(cluster.url);
  context.onTestFinished(() => frozen.close());
  await frozen.borrow(async (sql) => {
    await sql.query("BEGIN");
    await nextPosition(sql);
    const sent = await postTo(`${server.url}/message`, { user: "Ana", message: "Anyone?" });
    expect(sent.status).toBe(200);
    await expect(sql.query("COMMIT")).rejects.toThrow();
  });

  expect((await page.next("new-message")).message.message).toBe("Anyone?");
  expect(listens).toBe(2);
});
