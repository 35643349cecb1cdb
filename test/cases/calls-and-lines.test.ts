// The cases of steps 8 and 9.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import express from "express";
import { afterEach, describe, onTestFinished, vi } from "vitest";
import { CallError } from "../../shared/chat/calls/call-error.ts";
import { answer } from "../../shared/chat/calls/json-rpc.ts";
import { pause } from "../../shared/chat/chat-parts.ts";
import { retry, timeout } from "../../shared/chat/client/interceptors.ts";
import { newKey } from "../../shared/chat/client/staying-connected.ts";
import { heartbeat } from "../../shared/chat/service/heartbeat.ts";
import { text } from "../../shared/chat/service/params.ts";
import step8 from "../../shared/workbook/cases/08-requests-and-interceptors.ts";
import step9 from "../../shared/workbook/cases/09-staying-connected.ts";
import { chain } from "../../solutions/08-requests-and-interceptors/chain.ts";
import { createRequests } from "../../solutions/08-requests-and-interceptors/requests.ts";
import { createOutbox } from "../../solutions/09-staying-connected/outbox.ts";
import { connectTo, postTo, until } from "../support/running-service.ts";
import { serveInProcess } from "../support/service-in-process.ts";
import { casesIn } from "./measure.ts";
import { shownCodeIn } from "./shown-code.ts";

afterEach(() => void vi.useRealTimers());

const MINUTE = 60_000;
const draft = (message) => ({ room: "lobby", user: "Ana", message });
const storedIn = ({ store }) => store.newest({ room: "lobby", upTo: Infinity, limit: 100 });

/** A page's calls to a service, on a fake clock. The faults count requests from 1. */
async function pageWith({ delay = () => 0, losesReply = () => false }) {
  const { service } = await serveInProcess();
  vi.useFakeTimers({ now: 0 });
  const caller = { transport: "socket", id: "page", address: "" };
  const sentAt = [];
  const requests = createRequests(async (request) => {
    const nth = sentAt.push(Date.now() / 1000);
    if (delay(nth) === Infinity) return;
    if (delay(nth) > 0) await pause(delay(nth));
    const reply = await answer(request, (method, params) =>
      service.call({ method, params, caller }),
    );
    if (!losesReply(nth)) requests.receive(reply);
  });
  const askServer = ({ method, params }) => requests.call(method, params);
  const deliver = (letter) => requests.call("send-message", letter);
  return { service, sentAt, deliver, tools: { chain, retry, timeout, askServer } };
}

/** Lets a minute pass. Gives how the promise ended, and at which second. */
async function endOf(promise) {
  const ended = promise.then(
    () => ["result", Date.now() / 1000],
    () => ["error", Date.now() / 1000],
  );
  await vi.advanceTimersByTimeAsync(MINUTE);
  return ended;
}

describe("step 8", () => {
  const { measure } = casesIn(step8);
  const run = shownCodeIn(step8);
  const history = { method: "history", params: {} };

  measure(
    "timeout-outside",
    {
      "result-at-2": ["result", 2],
      "error-at-2": ["error", 2],
      "error-at-6": ["error", 6],
      "result-at-10": ["result", 10],
    },
    async () => {
      const { tools } = await pageWith({ delay: (nth) => (nth === 1 ? Infinity : 0) });
      const ask = await run("timeout-outside", tools, "ask");
      return endOf(ask(history));
    },
  );

  measure("tries-go-on", { once: [0], "every-2": [0, 2, 4], "every-10": [0, 10, 20] }, async () => {
    const { tools, sentAt } = await pageWith({ delay: () => Infinity });
    const ask = await run("tries-go-on", tools, "ask");
    await endOf(ask(history));
    return sentAt;
  });

  measure(
    "late-request",
    { "stored-failed": [1, "error"], "not-stored": [0, "error"], "stored-succeeds": [1, "result"] },
    async () => {
      const { service, deliver } = await pageWith({ delay: () => 12_000 });
      const [end] = await endOf(deliver(draft("Hi")));
      return [(await storedIn(service)).length, end];
    },
  );

  measure("retried-like", { one: 1, two: 2, three: 3 }, async () => {
    const { service, tools } = await pageWith({ losesReply: (nth) => nth === 1 });
    const { id } = await service.store.add(draft("Hi"));
    await endOf(run("retried-like", { ...tools, id }));
    return (await service.store.find(id)).likes;
  });

  measure("middleware-and-frame", { nobody: [], both: ["Ana", "Ben"], ben: ["Ben"] }, async () => {
    const { service, url } = await serveInProcess({
      features: [({ app }) => run("middleware-and-frame", { app, express })],
    });
    await postTo(`${url}/message`, { user: "Ana", message: "spam" });
    await (await connectTo(url)).call("send-message", { user: "Ben", message: "spam" });
    return (await storedIn(service)).map(({ user }) => user);
  });

  measure("new-method", { both: [403, 403], neither: [200, 200], socket: [200, 403] }, async () => {
    const { service, url } = await serveInProcess();
    await run("new-method", { service, CallError, text });
    const byHttp = await postTo(`${url}/call/wave`, { user: "Eve" });
    const bySocket = await (await connectTo(url)).call("wave", { user: "Eve" });
    return [byHttp.status, bySocket.error?.code ?? 200];
  });
});

/** A socket through a relay. After `die`, the relay passes nothing on, not even a close. */
async function connectByLine(url) {
  const ends = [];
  const relay = createServer({ allowHalfOpen: true }, (page) => {
    const server = connect({ port: new URL(url).port, host: "127.0.0.1", allowHalfOpen: true });
    for (const end of [page, server]) ends.push(end.on("error", () => {}));
    page.pipe(server).pipe(page);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const end of ends) end.destroy();
    relay.close();
  });
  const page = await connectTo(`http://127.0.0.1:${relay.address().port}`);
  await page.next("history");
  return { ...page, die: () => ends.forEach((end) => void end.unpipe().resume()) };
}

/** Lets all that is on its way over loopback arrive, by making other trips that take longer. */
async function settle(url) {
  for (let trip = 0; trip < 3; trip++) await postTo(`${url}/call/history`, {});
}

function seededMath(seed) {
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  return Object.assign(Object.create(Math), { random });
}

describe("step 9", () => {
  const { measure } = casesIn(step9);
  const run = shownCodeIn(step9);

  measure(
    "crowd-without-chance",
    { spread: "spread", "when-back": 10_000, together: 15_000 },
    async () => {
      const chance = seededMath(1);
      const arrivals = new Set();
      for (let page = 0; page < 1000; page++) {
        let time = 0;
        for (let failures = 0; time < 10_000; failures++) {
          time += await run("crowd-without-chance", { failures, Math: chance }, "wait");
        }
        arrivals.add(time);
      }
      return arrivals.size > 1 ? "spread" : [...arrivals][0];
    },
  );

  measure(
    "chance-before-cap",
    { "all-30": [30, 30], spread: [15, 30], minutes: "longer" },
    async () => {
      const given = { failures: 10, Math: seededMath(1) };
      const waits = await Promise.all(
        Array.from({ length: 1000 }, () => run("chance-before-cap", given, "wait")),
      );
      const range = [Math.min(...waits), Math.max(...waits)].map((ms) => Math.round(ms / 1000));
      return range[0] > 30 ? "longer" : range;
    },
  );

  measure(
    "yes-twice",
    { "two-two": [2, 2], "three-one": [3, 1], "three-two": [3, 2], "three-three": [3, 3] },
    async () => {
      const { service, deliver, sentAt } = await pageWith({ losesReply: (nth) => nth === 1 });
      const outbox = createOutbox(deliver);
      await endOf(outbox.send(draft("Yes")));
      await endOf(outbox.send(draft("Yes")));
      return [sentAt.length, (await storedIn(service)).length];
    },
  );

  measure("key-for-each-try", { first: [0], all: [0, 1, 2], last: [2] }, async () => {
    const { service, deliver, sentAt } = await pageWith({ losesReply: (nth) => nth <= 2 });
    await endOf(run("key-for-each-try", { deliver, draft: draft("Hi"), newKey, pause }));
    const stored = await storedIn(service);
    return stored.map((message) => sentAt.indexOf(Date.parse(message.sentAt) / 1000));
  });

  measure(
    "only-server-asks",
    {
      neither: { page: false, server: false },
      page: { page: true, server: false },
      server: { page: false, server: true },
    },
    async () => {
      vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
      const { service, url } = await serveInProcess({ features: [heartbeat] });
      const ana = await connectByLine(url);
      const [onServer] = service.connections;
      ana.die();
      for (let passed = 0; passed < MINUTE; passed += 15_000) {
        vi.advanceTimersByTime(15_000);
        await settle(url);
      }
      return { page: ana.connection.connected, server: onServer.isOpen };
    },
  );

  measure(
    "only-page-asks",
    {
      "line-dies": [false, false, false],
      "page-closes": [true, false, false],
      "new-socket": [true, true, false],
      "keeps-it": [true, true, true],
    },
    async () => {
      const { service, url } = await serveInProcess();
      const ana = await connectByLine(url);
      const [old] = service.connections;
      const isKept = [];
      for (const happen of [ana.die, () => ana.connection.drop(), () => connectTo(url)]) {
        await happen();
        await settle(url);
        isKept.push(service.connections.has(old));
      }
      return isKept;
    },
  );

  measure(
    "no-limit",
    {
      "pile-up": { othersGotAll: true, mostIsInMemory: true },
      dropped: { othersGotAll: true, mostIsInMemory: false },
      blocks: { othersGotAll: false, mostIsInMemory: false },
    },
    async () => {
      const { service, url } = await serveInProcess();
      service.maxUnreadBytes = Infinity;
      const ben = await connectTo(url);
      await ben.next("history");
      ben.connection.socket.pause();
      const [toBen] = service.connections;
      const ana = await connectTo(url);
      await ana.next("history");

      for (let i = 0; i < 30; i++) await service.store.add(draft("x".repeat(1_000_000)));
      await service.feed.catchUp();
      // This reply is behind all that was written to her before.
      await ana.call("no-such-method");
      return {
        othersGotAll: ana.frames.length === 30,
        mostIsInMemory: toBen.webSocket.socket.writableLength > 15_000_000,
      };
    },
  );

  measure("skipped", { missing: "235", "after-cursor": "5", all: "12345" }, async () => {
    const { service, url } = await serveInProcess();
    const { deliver } = service;
    service.deliver = (readers, frame) => {
      if (!["2", "3"].includes(frame.message?.message)) deliver(readers, frame);
    };
    const ben = await connectTo(url);
    await ben.next("history");
    for (const message of "1234") await service.store.add(draft(message));
    await until(() => ben.frames.length === 2);
    ben.connection.drop();
    await service.store.add(draft("5"));

    const again = await connectTo(`${url}/?since=${ben.frames.at(-1).cursor}`);
    return (await again.next("history")).messages.map(({ message }) => message).join("");
  });
});
