import { once } from "node:events";
import { expect } from "vitest";
import { WebSocket } from "ws";
import { casesOfStep } from "../../../support/cases.ts";
import {
  caughtUp,
  emptyServer,
  lineTo,
  openSocket,
  postOf,
  solutionServer,
  until,
} from "../../../support/loopback.ts";
import { pageGets } from "../../../support/page-gets.ts";

const { measure, run } = casesOfStep(3);

measure("no-envelope", { warns: ["a warning"], ignores: [], "in-chat": ["Too long"] }, async () => {
  const shown = [];
  const showInChat = (text) => shown.push(text);
  const showWarning = () => shown.push("a warning");
  await pageGets(['{"type":"error","message":"Too long"}'], ({ socket }) =>
    run("no-envelope", { socket, showInChat, showWarning }),
  );
  return shown;
});

measure(
  "new-command",
  { skips: ["A", "B"], "empty-row": ["A", undefined, "B"], closes: ["A"] },
  async () => {
    const shown = [];
    const frames = [
      { command: "new-message", text: "A" },
      { command: "typing" },
      { command: "new-message", text: "B" },
    ].map((envelope) => JSON.stringify(envelope));
    await pageGets(frames, ({ socket }) =>
      run("new-command", { socket, showInChat: (text) => shown.push(text) }),
    );
    return shown;
  },
);

/** How often the page shows a message, when the server does its three things in this order. */
async function timesShown(order) {
  const { app, webSocketServer, address, fetch } = await emptyServer();
  const [shown, history] = [[], []];
  const handshake = once(webSocketServer, "request");
  const asked = new Promise((resolve) => app.get("/messages", (_req, res) => resolve(res)));
  const show = (text) => shown.push(text);
  const loaded = run("both-at-once", { WebSocket, address, fetch, show }, "socket");

  const [[request], res] = await Promise.all([handshake, asked]);
  const server = {
    accept: () => request.accept(),
    read: () => res.json(history),
    store() {
      history.push("Hi");
      webSocketServer.broadcastUTF("Hi");
    },
  };
  for (const action of order) server[action]();
  const socket = await loaded;
  await until(() => socket.readyState === WebSocket.OPEN);
  await caughtUp(socket);
  return shown.length;
}

measure(
  "both-at-once",
  { safe: [1], "only-doubled": [1, 2], "only-lost": [0, 1], either: [0, 1, 2] },
  async () => {
    const counts = new Set();
    for (const [first, second] of [
      ["accept", "read"],
      ["read", "accept"],
    ]) {
      for (const at of [0, 1, 2]) {
        counts.add(await timesShown([first, second].toSpliced(at, 0, "store")));
      }
    }
    return [...counts].sort();
  },
);

measure(
  "await-between",
  {
    history: { during: ["Old", "Hi"], after: ["Old", "Hi", "Later"] },
    never: { during: ["Old"], after: ["Old", "Later"] },
    live: { during: ["Old"], after: ["Old", "Hi", "Later"] },
  },
  async () => {
    const { app, webSocketServer, address, fetch } = await emptyServer();
    const [history, listening] = [["Old"], []];
    app.post("/:text", (req, res) => {
      history.push(req.params.text);
      for (const connection of listening) connection.sendUTF(req.params.text);
      res.end();
    });
    let written = () => {};
    const writeVisitToDisk = () => new Promise((resolve) => (written = resolve));
    await run("await-between", { webSocketServer, history, listening, writeVisitToDisk });

    const page = await openSocket(address);
    await fetch("/Hi", { method: "POST" });
    const during = [...(await caughtUp(page))];
    written();
    await fetch("/Later", { method: "POST" });
    return { during, after: await caughtUp(page) };
  },
);

const ON_THE_NEW_SOCKET = { "only-c": ["C"], "b-and-c": ["B", "C"], all: ["A", "B", "C"] };

measure("server-remembers", ON_THE_NEW_SOCKET, async () => {
  const { webSocketServer, port } = await emptyServer();
  const line = await lineTo(port);
  const [messages, ana] = [["A"], { sent: 0 }];
  const catchUp = await run("server-remembers", { messages }, "catchUp");
  webSocketServer.on("request", (request) => {
    ana.connection = request.accept();
    catchUp(ana);
  });
  function store(text) {
    messages.push(text);
    catchUp(ana);
  }

  expect(await caughtUp(await openSocket(line.address))).toEqual(["A"]);
  line.die();
  store("B");
  const again = await openSocket(line.address);
  store("C");
  return caughtUp(again);
});

measure("page-remembers", ON_THE_NEW_SOCKET, async () => {
  const { webSocketServer, port } = await emptyServer();
  const line = await lineTo(port);
  const messages = ["A"];
  const countIn = (request) => Number(request.resourceURL.query.count);
  await run("page-remembers", { webSocketServer, messages, countIn });

  const got = await caughtUp(await openSocket(`${line.address}/?count=0`));
  line.die();
  messages.push("B");
  webSocketServer.broadcastUTF("B");
  messages.push("C");
  return caughtUp(await openSocket(`${line.address}/?count=${got.length}`));
});

measure("refused-both-ways", { both: ["POST", "frame"], post: ["POST"], neither: [] }, async () => {
  const { address, fetch } = await solutionServer("03-websocket-chat");
  const socket = await openSocket(address);
  const blank = { user: "Ana", message: " " };
  const warnings = [];
  await run("refused-both-ways", {
    fetch,
    socket,
    blankPost: postOf(blank),
    blankFrame: JSON.stringify({ command: "send-message", message: blank }),
    warn: (what) => warnings.push(what),
  });
  await until(() => socket.got.length > 1);
  expect(JSON.parse(socket.got[1]).error).toContain("blank");
  return warnings;
});

measure(
  "reply-lost",
  {
    "failed-means-not-stored": [0, 1],
    recognised: [1, 1],
    twice: [1, 2],
  },
  async () => {
    const { server, fetch } = await solutionServer("03-websocket-chat");
    server.prependOnceListener("request", (req, res) => {
      res.end = () => req.socket.destroy();
    });
    const storedAfterEach = [];
    const count = async () => (await (await fetch("/messages")).json()).messages.length;
    await run("reply-lost", {
      fetch: (...request) =>
        fetch(...request).finally(async () => storedAfterEach.push(await count())),
      postOfHi: postOf({ user: "Ana", message: "Hi" }),
    });
    return storedAfterEach;
  },
);
