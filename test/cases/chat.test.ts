// The cases of steps 1 to 4.
import { once } from "node:events";
import http from "node:http";
import { json } from "node:stream/consumers";
import { JSDOM, VirtualConsole } from "jsdom";
import { describe, expect, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import hello from "../../shared/workbook/cases/01-hello-websocket.ts";
import polling from "../../shared/workbook/cases/02-polling-chat.ts";
import sockets from "../../shared/workbook/cases/03-websocket-chat.ts";
import likes from "../../shared/workbook/cases/04-likes-dislikes.ts";
import {
  caughtUp,
  emptyServer,
  lineTo,
  openSocket,
  postOf,
  solutionServer,
  until,
} from "./loopback.ts";
import { casesIn } from "./measure.ts";
import { shownCodeIn } from "./shown-code.ts";

function fakeClock(...toFake) {
  vi.useFakeTimers({ toFake });
  onTestFinished(() => void vi.useRealTimers());
}

/** Runs a case's page in a simulated browser, and then sends it `frames` over a real socket. */
async function pageGets(frames, runPage) {
  const { webSocketServer, address } = await emptyServer();
  const errors = [];
  const virtualConsole = new VirtualConsole();
  for (const kind of ["jsdomError", "error", "warn"]) {
    virtualConsole.on(kind, (error) => errors.push(String(error)));
  }
  const { window } = new JSDOM("<output></output>", { virtualConsole });
  onTestFinished(() => window.close());

  const socket = new window.WebSocket(address);
  const asked = once(webSocketServer, "request");
  const output = window.document.querySelector("output");
  await runPage({ socket, output });
  let arrived = 0;
  socket.addEventListener("message", () => arrived++);
  const connection = (await asked)[0].accept();
  for (const frame of frames) connection.sendUTF(frame);
  await until(() => arrived === frames.length || socket.readyState === socket.CLOSED);
  return { output: output.textContent, errors };
}

describe("step 1", () => {
  const { measure } = casesIn(hello);
  const run = shownCodeIn(hello);

  measure(
    "no-accept",
    { opens: "open", waits: "connecting", refused: "error", "express-answers": "status 200" },
    async () => {
      const { app, webSocketServer, address, fetch } = await emptyServer();
      app.get("/", (_req, res) => res.send("<p>The page</p>"));
      const log = vi.fn();
      await run("no-accept", { webSocketServer, console: { log } });

      let state = "connecting";
      new WebSocket(address)
        .on("open", () => (state = "open"))
        .on("error", () => (state = "error"))
        .on("unexpected-response", (_req, res) => (state = `status ${res.statusCode}`));
      fakeClock("setTimeout", "clearTimeout");
      await until(() => log.mock.calls.length > 0 || state !== "connecting");
      vi.advanceTimersByTime(10_000);
      vi.useRealTimers();
      // Any answer to the handshake would come before the answer to a later request.
      await fetch("/");
      return state;
    },
  );

  const ALL = ["one", "two", "three"];
  measure(
    "three-frames",
    {
      "first-only": { got: ["one"], requests: 1 },
      "request-each": { got: ALL, requests: 3 },
      "no-http": { got: ALL, requests: 0 },
      "one-request": { got: ALL, requests: 1 },
    },
    async () => {
      const { server, webSocketServer, address } = await emptyServer();
      let requests = 0;
      server.on("request", () => requests++).on("upgrade", () => requests++);
      await run("three-frames", { webSocketServer });
      return { got: await caughtUp(await openSocket(address)), requests };
    },
  );

  measure(
    "two-faults",
    {
      same: { output: "", error: "none" },
      "unknown-event": { output: "", error: "names the event" },
      "unheard-frame": { output: "", error: "other" },
    },
    async () => {
      const { output, errors } = await pageGets(["Hello"], (page) => run("two-faults", page));
      if (errors.length === 0) return { output, error: "none" };
      return { output, error: errors.join().includes("mesage") ? "names the event" : "other" };
    },
  );

  measure(
    "second-page",
    { both: [["News"], ["News"]], first: [["News"], []], second: [[], ["News"]] },
    async () => {
      const { webSocketServer, address } = await emptyServer();
      const sendNews = await run("second-page", { webSocketServer }, "sendNews");
      const pages = [await openSocket(address), await openSocket(address)];
      sendNews();
      return Promise.all(pages.map(caughtUp));
    },
  );
});

describe("step 2", () => {
  const { measure } = casesIn(polling);
  const run = shownCodeIn(polling);

  /** Ana polls short and Ben long. Gives, for each, the seconds at which a reply had news. */
  async function pollSideBySide({ seconds, anaAsksEvery, isMessageAt }) {
    const { url } = await solutionServer("02-polling-chat");
    // Not `fetch`, whose own timers would be fake too.
    async function ask(path, { body, ...options } = {}) {
      const request = http.request(url + path, { ...options, agent: false }).end(body);
      return (await once(request, "response"))[0];
    }
    let second = 0;
    const [ana, ben] = [0, 25].map((wait) => ({ wait, cursor: "", newsAt: [], count: 0 }));
    async function poll(page) {
      const reply = await json(await ask(`/messages?since=${page.cursor}&wait=${page.wait}`));
      page.cursor = reply.cursor;
      page.count += reply.messages.length;
      if (reply.messages.length > 0) page.newsAt.push(second);
    }
    const benIsHeld = () => until(() => vi.getTimerCount() === 1);

    fakeClock("setTimeout", "clearTimeout");
    // It ends when the server does.
    (async () => {
      for (;;) await poll(ben);
    })().catch(() => {});
    await Promise.all([poll(ana), benIsHeld()]);
    while (second < seconds) {
      second += 1;
      vi.advanceTimersByTime(1000);
      await benIsHeld();
      if (isMessageAt(second)) await ask("/message", postOf({ user: "Cleo", message: "Hi" }));
      await benIsHeld();
      if (second % anaAsksEvery === 0) await poll(ana);
    }
    return [ana, ben];
  }

  measure(
    "quiet-chat",
    {
      "both-at-once": [[12], [12]],
      "ben-first": [[20], [12]],
      "full-hold": [[20], [25]],
      missed: [[], [12]],
    },
    async () => {
      const isMessageAt = (second) => second === 12;
      const pages = await pollSideBySide({ seconds: 30, anaAsksEvery: 10, isMessageAt });
      return pages.map(({ newsAt }) => newsAt);
    },
  );

  measure(
    "busy-chat",
    { "stays-open": [2, 1], "one-each": [10, 10], "ben-more": [2, 10] },
    async () => {
      const pages = await pollSideBySide({ seconds: 10, anaAsksEvery: 5, isMessageAt: () => true });
      expect(pages.map(({ count }) => count)).toEqual([10, 10]);
      return pages.map(({ newsAt }) => newsAt.length);
    },
  );

  measure(
    "same-millisecond",
    { "loses-b": ["A"], both: ["A", "B"], "repeats-a": ["A", "A", "B"] },
    async () => {
      fakeClock("Date");
      const server = await run("same-millisecond", { messages: [] }, "{ store, answerPoll }");
      server.store("A");
      const first = server.answerPoll(0);
      server.store("B");
      vi.advanceTimersByTime(1000);
      return [...first.news, ...server.answerPoll(first.cursor).news].map(({ text }) => text);
    },
  );

  measure("count-after-restart", { all: ["A", "B", "C"], "only-c": ["C"], none: [] }, async () => {
    const messages = ["A", "B"];
    const answerPoll = await run("count-after-restart", { messages }, "answerPoll");
    const first = answerPoll(5);
    messages.push("C");
    return [...first.news, ...answerPoll(first.cursor).news];
  });
});

describe("step 3", () => {
  const { measure } = casesIn(sockets);
  const run = shownCodeIn(sockets);

  measure(
    "no-envelope",
    { warns: ["a warning"], ignores: [], "in-chat": ["Too long"] },
    async () => {
      const shown = [];
      const showInChat = (text) => shown.push(text);
      const showWarning = () => shown.push("a warning");
      await pageGets(['{"type":"error","message":"Too long"}'], ({ socket }) =>
        run("no-envelope", { socket, showInChat, showWarning }),
      );
      return shown;
    },
  );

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
    line.drop();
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
    line.drop();
    messages.push("B");
    webSocketServer.broadcastUTF("B");
    messages.push("C");
    return caughtUp(await openSocket(`${line.address}/?count=${got.length}`));
  });

  measure(
    "refused-both-ways",
    { both: ["POST", "frame"], post: ["POST"], neither: [] },
    async () => {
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
    },
  );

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
});

describe("step 4", () => {
  const { measure } = casesIn(likes);
  const run = shownCodeIn(likes);

  measure("time-as-id", { second: [0, 1], both: [1, 1], first: [1, 0] }, async () => {
    fakeClock("Date");
    const messages = [];
    const { store, like } = await run("time-as-id", { messages }, "{ store, like }");
    store("Tea?");
    store("Coffee?");
    like(messages[1].id);
    return messages.map((message) => message.likes);
  });

  measure(
    "pages-make-ids",
    {
      replaced: { 1: "Coffee?" },
      "shared-count": { 1: "Tea?", 2: "Coffee?" },
      refused: { 1: "Tea?" },
    },
    async () => {
      const messages = {};
      const post = await run("pages-make-ids", { messages }, "onPost");
      for (const text of ["Tea?", "Coffee?"]) (await run("pages-make-ids", { post }, "send"))(text);
      return messages;
    },
  );

  measure(
    "page-sends-total",
    {
      six: { statuses: [200, 200], likes: 6 },
      five: { statuses: [200, 200], likes: 5 },
      conflict: { statuses: [200, 500], likes: 5 },
    },
    async () => {
      const { app, fetch } = await emptyServer();
      const messages = { 7: { likes: 4 } };
      const onPost = await run("page-sends-total", { messages }, "onPost");
      app.post("/", async (req, res) => res.json(onPost(await json(req))));

      const onTheirWay = [];
      const page = { likesShown: 4, post: (body) => onTheirWay.push(body) };
      const open = () => run("page-sends-total", page, "onLikePressed");
      for (const press of [await open(), await open()]) press(7);
      const statuses = [];
      for (const body of onTheirWay) statuses.push((await fetch("/", postOf(body))).status);
      return { statuses, likes: messages[7].likes };
    },
  );

  measure("late-page", { replayed: [3, 4], "from-zero": [0, 1], jumps: [0, 4] }, async () => {
    const { webSocketServer, address } = await emptyServer();
    webSocketServer.on("request", (request) => {
      const connection = request.accept();
      connection.sendUTF(JSON.stringify([{ id: 7, text: "Tea?" }]));
    });
    let total = 0;
    const like = () => webSocketServer.broadcastUTF(JSON.stringify({ id: 7, total: ++total }));
    let count = null;
    const showLikes = (_id, likes) => (count = likes);
    const { onHistory, onLike } = await run("late-page", { showLikes }, "{ onHistory, onLike }");
    async function countOn(socket) {
      for (const frame of (await caughtUp(socket)).splice(0).map((text) => JSON.parse(text))) {
        (Array.isArray(frame) ? onHistory : onLike)(frame);
      }
      return count;
    }

    await openSocket(address);
    while (total < 3) like();
    const cleo = await openSocket(address);
    const before = await countOn(cleo);
    like();
    return [before, await countOn(cleo)];
  });

  async function countsAfter(id, totals) {
    const { onUpdateForAna, onUpdateForBen, counts } = await run(
      id,
      { anasCount: 0, bensCount: 0 },
      "{ onUpdateForAna, onUpdateForBen, counts: () => [anasCount, bensCount] }",
    );
    for (const total of totals) {
      onUpdateForAna();
      onUpdateForBen(total);
    }
    return counts();
  }

  measure(
    "update-lost",
    { "both-wrong": [2, 2], "total-mends": [2, 3], "both-right": [3, 3] },
    () => countsAfter("update-lost", [1, 3]),
  );

  measure(
    "updates-swapped",
    { "total-goes-back": [3, 2], "change-breaks": [2, 3], "both-right": [3, 3] },
    () => countsAfter("updates-swapped", [1, 3, 2]),
  );
});
