import { once } from "node:events";
import { createServer, get } from "node:http";
import express from "express";
import { describe, expect, onTestFinished, test } from "vitest";
import { readyMadeChat } from "../../../shared/chat/server.ts";
import { MAX_UNREAD_BYTES } from "../../../shared/chat/unread-limit.ts";
import { connectTo, until } from "../../support/running-service.ts";
import { serveInProcess } from "../../support/service-in-process.ts";
import { serveAccounts } from "../../support/signed-in.ts";

/** A history of 24 MB is more than the system's buffers hold, and only five or six fit in the limit. */
const COUNT = 24;
const LONG = "x".repeat(1_000_000);

async function partOne() {
  const app = express();
  const server = createServer(app);
  const feed = readyMadeChat(app, server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { server, url, say: async (message) => feed.add("Ana", message) };
}

function partTwo({ service, url }) {
  const say = (message) => service.store.add({ room: "lobby", user: "Ana", message });
  return { server: service.server, url, say };
}

describe.for([
  [5, partOne],
  [8, () => serveInProcess().then(partTwo)],
  [11, () => serveAccounts().then(partTwo)],
])("at step %i", ([, serve]) => {
  async function longChat() {
    const { server, url, say } = await serve();
    for (let i = 0; i < COUNT; i++) await say(LONG);
    const sockets = [];
    server.on("connection", (socket) => sockets.push(socket));
    onTestFinished(() => sockets.forEach((socket) => void socket.destroy()));

    async function stallBySocket() {
      const page = await connectTo(url);
      page.connection.socket.pause();
      await until(() => sockets.at(-1).writableLength > 0);
      return page;
    }
    async function stallByHttp() {
      const [reply] = await once(get(`${url}/messages`, { agent: false }), "response");
      reply.on("error", () => {});
    }
    return { url, say, sockets, stallBySocket, stallByHttp };
  }

  test("those who stall are cut, and those who read get everything", async () => {
    const { url, say, sockets, stallBySocket, stallByHttp } = await longChat();
    const slow = await stallBySocket();
    const line = slow.connection.socket;
    const progress = () => sockets[0]._handle.writeQueueSize;
    for (let i = 0; i < 8; i++) {
      await (i % 2 ? stallByHttp() : stallBySocket());
      const open = sockets.filter(({ destroyed }) => !destroyed);
      const unread = open.reduce((sum, { writableLength }) => sum + writableLength, 0);
      expect(unread).toBeLessThanOrEqual(MAX_UNREAD_BYTES);
      // The slow page reads just enough for the server to see it.
      const before = progress();
      await until(() => progress() !== before || void line.read() || before === 0);
    }
    expect(sockets[0].writableLength).toBeGreaterThan(0);
    expect(sockets.slice(0, 4).map(({ destroyed }) => destroyed)).toEqual([
      false,
      true,
      true,
      true,
    ]);

    const newcomer = await connectTo(url);
    await say("News");
    line.resume();
    for (const page of [slow, newcomer]) {
      expect((await page.next("history")).messages.length).toBeGreaterThanOrEqual(COUNT);
    }
    expect((await slow.next("new-message")).message.message).toBe("News");
  });

  test("one who never reads is cut when the news piles up", async () => {
    const { say, sockets, stallBySocket } = await longChat();
    await stallBySocket();
    for (let sent = 0; sent < MAX_UNREAD_BYTES && !sockets[0].destroyed; sent += LONG.length) {
      await say(LONG);
      await new Promise(setImmediate);
    }
    expect(sockets[0].destroyed).toBe(true);
  });
});
