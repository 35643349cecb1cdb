import { vi } from "vitest";
import { pause } from "../../../../shared/chat/chat-parts.ts";
import { newKey } from "../../../../shared/chat/client/staying-connected.ts";
import { heartbeat } from "../../../../shared/chat/service/heartbeat.ts";
import { createOutbox } from "../../../../solutions/09-staying-connected/outbox.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { draft, endOf, MINUTE, pageWith, storedIn } from "../../../support/faulty-calls.ts";
import { fakeClock, lineTo } from "../../../support/loopback.ts";
import { connectTo, postTo, until } from "../../../support/running-service.ts";
import { serveInProcess } from "../../../support/service-in-process.ts";

const { measure, run } = casesOfStep(9);

async function connectByLine(url) {
  const line = await lineTo(new URL(url).port);
  const page = await connectTo(line.url);
  await page.next("history");
  return { ...page, die: line.die };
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
    fakeClock("setInterval", "clearInterval");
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
