import { once } from "node:events";
import { createServer } from "node:http";
import { Writable } from "node:stream";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { writeShared } from "../../shared/chat/shared-pieces.ts";
import { connectTo, until } from "../support/running-service.ts";
import { serveInProcess } from "../support/service-in-process.ts";
import { serveAccounts } from "../support/signed-in.ts";

/** Some 16 MB, which is more than the limit for unread bytes and the system's buffers together. */
const COUNT = 8000;
const textOf = (i: number) => `${i} ${"é".repeat(950)}`;

async function step4() {
  vi.resetModules();
  const { attachSockets } = await import("../../solutions/04-likes-dislikes/sockets.ts");
  const store = await import("../../solutions/04-likes-dislikes/store.ts");
  const server = createServer();
  attachSockets(server);
  await once(server.listen(0), "listening");
  onTestFinished(() => void server.close());
  return {
    server,
    url: `http://127.0.0.1:${Object(server.address()).port}`,
    say: async (message: string) => store.addMessage({ user: "Ana", message }),
  };
}

function partTwo({ service, url }) {
  const say = (message: string) => service.store.add({ room: "lobby", user: "Ana", message });
  return { server: service.server, url, say };
}

describe.for([
  [4, step4],
  [8, () => serveInProcess().then(partTwo)],
  [11, () => serveAccounts().then(partTwo)],
] as const)("at step %i", ([, serve]) => {
  async function longChat() {
    const { server, url, say } = await serve();
    for (let i = 0; i < COUNT; i++) await say(textOf(i));
    const sockets = [];
    const written = new Set<ArrayBufferLike>();
    server.on("connection", (socket) => {
      sockets.push(socket);
      const write = socket.write.bind(socket);
      socket.write = (bytes, ...rest) => {
        if (Buffer.isBuffer(bytes)) written.add(bytes.buffer);
        return write(bytes, ...rest);
      };
    });
    async function joinAndPause() {
      const page = await connectTo(url);
      page.connection.socket.pause();
      await until(() => sockets.at(-1).writableLength > 0);
      return page;
    }
    const memory = () => [...written].reduce((sum, { byteLength }) => sum + byteLength, 0);
    return { say, sockets, joinAndPause, memory };
  }

  test("joiners who pause share one history in memory, and can read on later", async () => {
    const { say, sockets, joinAndPause, memory } = await longChat();
    await joinAndPause();
    const forOne = memory();
    const pages = [];
    for (const text of ["a", "b", "c"]) {
      pages.push(await joinAndPause());
      await say(text);
    }
    expect.soft(memory() / forOne).toBeLessThan(1.2);
    expect(sockets.filter(({ destroyed }) => destroyed).length).toBe(0);

    pages[1].connection.socket.resume();
    await until(() => pages[1].frames.length === 3);
    const [history, ...news] = pages[1].frames;
    const texts = [...history.messages, ...news.map(({ message }) => message)];
    const expected = [...Array.from({ length: COUNT }, (_, i) => textOf(i)), "a", "b", "c"];
    expect(texts.map(({ message }) => message)).toEqual(expected);
  });

  test("a joiner who never reads is still cut when the news piles up", async () => {
    const { say, sockets, joinAndPause } = await longChat();
    await joinAndPause();
    for (let i = 0; i < COUNT && !sockets[0].destroyed; i++) {
      await say(textOf(i));
      await new Promise(setImmediate);
    }
    expect(sockets[0].destroyed).toBe(true);
  });
});

test("a piece is let go when its last socket has read it, or has closed", async () => {
  function start() {
    const taken = { piece: undefined, finish: undefined };
    const write = (piece, _encoding, finish) => Object.assign(taken, { piece, finish });
    const socket = new Writable({ write }).on("error", () => {});
    writeShared(socket, Buffer.from("the same"));
    return taken;
  }
  const [first, second] = [start(), start()];
  first.finish();
  const third = start();
  expect(third.piece).toBe(first.piece);
  second.finish();
  third.finish(new Error("closed"));
  const later = start();
  expect(later.piece).not.toBe(first.piece);
  later.finish();
});

test("a history whose bytes have all moved along by one is still shared", () => {
  const messages = Array.from({ length: 50_000 }, (_, id) => ({ id, message: `Hi ${id ** 2}` }));
  const [nine, ten] = ["run_9", "run_10"].map((cursor) => {
    const pieces = [];
    const socket = new Writable({
      write: (piece, _encoding, done) => done(void pieces.push(piece)),
    });
    writeShared(socket, Buffer.from(JSON.stringify({ cursor, messages })));
    return pieces;
  });
  expect(ten.length).toBeGreaterThan(20);
  expect(ten.filter((piece) => !nine.includes(piece))).toHaveLength(1);
});
