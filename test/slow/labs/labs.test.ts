// Each test asserts only what must hold on a machine of any speed.

import type { Socket } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { readyMadeChat } from "../../../shared/chat/ready-made/chat.ts";
import { sum } from "../../../shared/labs/charts.ts";
import continuations from "../../../shared/labs/continuations.lab.ts";
import deltas from "../../../shared/labs/deltas.lab.ts";
import fanOut from "../../../shared/labs/fan-out.lab.ts";
import joinGap from "../../../shared/labs/join-gap.lab.ts";
import sendPaths from "../../../shared/labs/send-paths.lab.ts";
import { onBench } from "../../../shared/labs/tools/bench.ts";
import transports from "../../../shared/labs/transports.lab.ts";
import { shown } from "../../support/labs.ts";
import { scratchFolder } from "../../support/programs.ts";

test("transports: all three deliver everything, and only short polling asks in vain", async () => {
  const size = { polls: 6, pollMs: 30, latencyMs: 10, quiet: 2, busy: 20 };
  const result = await transports.run(size);
  for (const chat of ["quiet", "busy"] as const) {
    const [short, long, socket] = result[chat];
    for (const cost of result[chat]) {
      expect(cost.received).toBe(size[chat]);
      expect(cost.messageBytes).toBe(socket.messageBytes);
      // A timer may fire a little before its time.
      expect(cost.meanDelayMs).toBeGreaterThan(size.latencyMs / 2);
    }
    expect(short.requests).toBeGreaterThan(size.polls);
    expect(long.requests).toBeLessThanOrEqual(size[chat] + 1);
    expect(long.emptyReplies, "only the first, which does not wait").toBe(1);
    expect(socket.requests).toBe(1);
    for (const { bytes, messageBytes, requests } of [short, long]) {
      expect((bytes - messageBytes) / requests, "a browser's headers").toBeGreaterThan(700);
    }
  }
  const [short, long, socket] = result.quiet;
  expect(short.emptyReplies).toBeGreaterThan(size.polls - size.quiet);
  expect(socket.bytes).toBeLessThan(long.bytes);
  expect(long.bytes).toBeLessThan(short.bytes);
  expect(shown(transports, result)).toContain("Busy chat: 20 messages");
});

test("the bytes that a lab counts are the bytes that the server's sockets carried", async () => {
  await onBench(async ({ app, server, wire, client }) => {
    const sockets: Socket[] = [];
    server.on("connection", (socket) => sockets.push(socket));
    readyMadeChat(app, server).add("Zoë", "Hello");
    const page = await client("page");
    await page.get("/messages");
    await new Promise((resolve) => page.connect("/", resolve));
    expect(sum(wire.events.map(({ bytes }) => bytes))).toBe(
      sum(sockets.map(({ bytesRead, bytesWritten }) => bytesRead + bytesWritten)),
    );
  });
});

test("join-gap: fetching first loses messages, and a cursor loses none", async () => {
  const result = await joinGap.run();
  const rows = result.trials.map(({ strategy, joined, cameBack, sentAgain, serverRecords }) => [
    strategy,
    [joined.lost, joined.doubled],
    [cameBack.lost, cameBack.doubled],
    { sentAgain, serverRecords },
  ]);
  expect(rows).toEqual([
    ["fetch, then connect", [2, 0], [2, 0], { sentAgain: 6, serverRecords: 0 }],
    ["connect, then fetch", [0, 2], [0, 2], { sentAgain: 8, serverRecords: 0 }],
    ["history on connect", [0, 0], [0, 0], { sentAgain: 6, serverRecords: 0 }],
    ["a cursor", [0, 0], [0, 0], { sentAgain: 0, serverRecords: 0 }],
    ["the server keeps track", [0, 0], [1, 0], { sentAgain: 0, serverRecords: 1 }],
  ]);
  expect(shown(joinGap, result)).toMatch(/200 messages 1 2 3 4 .*never shows 5 and 6/s);
  expect(joinGap.prediction.outcome(result)).toBe("connect, then fetch");
});

test("send-paths: a socket is smaller and keeps order, and a cut leaves both unsure", async () => {
  const result = await sendPaths.run({ messages: 3, latencyMs: 10 });
  const { POST, socket } = result;
  expect(POST.bytesEach).toBeGreaterThan(5 * socket.bytesEach);
  expect(Math.min(POST.medianDelayMs, socket.medianDelayMs)).toBeGreaterThan(5);
  expect(POST.order).toEqual(["second", "first"]);
  expect(socket.order).toEqual(["first", "second"]);
  const attempts = (accepted: string, refused: string, cut: string) => ({
    accepted: { pageSaw: accepted, stored: true },
    refused: { pageSaw: refused, stored: false },
    cutGoingOut: { pageSaw: cut, stored: false },
    cutComingBack: { pageSaw: cut, stored: true },
  });
  expect(POST.attempts).toEqual(attempts("status 200", "status 400", "a network error"));
  expect(socket.attempts).toEqual(
    attempts('frame "new-message"', 'frame "error"', "a broken socket"),
  );
  expect(shown(sendPaths, result)).toContain("Look at the last two rows.");
  expect(sendPaths.prediction.outcome(result)).toBe("the page cannot tell");
});

test("deltas: a change survives a swap, and a total survives when another follows", async () => {
  const result = await deltas.run();
  const rows = result.trials.map(({ fault, arrived, counts }) => [
    fault,
    arrived.join(" "),
    Object.values(counts).map((each) => each.at(-1)),
  ]);
  expect(rows).toEqual([
    ["no fault", "1 2 3 4 5 6 7 8 9 10", [10, 10, 10]],
    ["4 is lost", "1 2 3 5 6 7 8 9 10", [9, 10, 10]],
    ["10 is lost", "1 2 3 4 5 6 7 8 9", [9, 9, 9]],
    ["4 comes twice", "1 2 3 4 4 5 6 7 8 9 10", [11, 10, 10]],
    ["4 and 5 swap", "1 2 3 5 4 6 7 8 9 10", [10, 10, 10]],
    ["9 and 10 swap", "1 2 3 4 5 6 7 8 10 9", [10, 9, 10]],
  ]);
  expect(shown(deltas, result)).toMatch(/4 is lost +···XXXXXXX +9! +···X······ 10/);
  expect(deltas.prediction.outcome(result)).toBe('only "now ten"');
});

test("continuations: a forgotten return stores the bad message behind a 400", async () => {
  const result = await continuations.run();
  for (const { good, bad, forgotten } of result.trials) {
    expect(good).toMatchObject({ status: 200, stored: true, error: null });
    expect(bad).toMatchObject({ status: 400, stored: false, error: null });
    if (!forgotten) continue;
    expect(forgotten).toMatchObject({ status: 400, stored: true, error: "ERR_HTTP_HEADERS_SENT" });
  }
  expect(result.trials.map((t) => [t.style, t.good.ran, t.bad.ran, t.forgotten?.ran])).toEqual([
    ["a callback", [2, 3, 4], [2], undefined],
    ["a boolean", [2, 5, 6], [2, 3], [2, 5, 6]],
    ["a list of fields", [2, 6, 7], [2, 3, 4], [2, 3, 6, 7]],
    ["middleware", [2, 5, 8, 9], [2, 3], [2, 5, 8, 9]],
    ["a throw", [7, 2, 8, 9], [7, 2, 3], undefined],
  ]);
  expect(shown(continuations, result)).toMatch(/return; +· +ran +\(gone\)/);
  expect(continuations.prediction.outcome(result)).toBe("400, and the bad message is stored");
});

test("fan-out: only gathering saves writes, and a broken broadcast.ts is left out", async () => {
  const broken = join(scratchFolder({ "broadcast.ts": "export const oops = (;" }), "broadcast.ts");
  const size = { clients: 5, rounds: 1, roundMs: 0, yours: pathToFileURL(broken).href };
  const result = await fanOut.run(size);
  const rows = result.trials.map(({ way, single, burst }) => [
    way,
    [single.received, single.writesPerDelivery],
    [burst.received, burst.writesPerDelivery],
  ]);
  expect(rows).toEqual([
    ["one by one", [5, 1], [50, 1]],
    ["encode once", [5, 1], [50, 1]],
    ["and write together", [5, 1], [50, 0.1]],
  ]);
  expect(shown(fanOut, result)).toContain("could not be measured");
});
