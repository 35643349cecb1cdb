// The chat's solutions are models, so they are held to more than the checks ask of a learner.

import { once } from "node:events";
import { connect } from "node:net";
import fc from "fast-check";
import request from "supertest";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { App } from "../../../shared/checker/run/app.ts";
import { Resources } from "../../../shared/checker/run/resources.ts";
import { Run } from "../../../shared/checker/run/run.ts";
import { ChatPage, describeCounts, openSocket } from "../../../shared/checker/scenarios/kit.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { writeFrame } from "../../../shared/wire/frames.ts";
import { soak } from "../../support/tools.ts";

const resources = new Resources();
afterAll(() => resources.close());

async function started(number) {
  const run = new Run(findSubject(findStep(number), "solution"), resources);
  const app = new App(run, {});
  onTestFinished(() => app.stop().then(() => run.end()));
  await app.start();
  const post = (path, body) => app.reply(request(app.url).post(path).type("json").send(body));
  const get = async (query = "") =>
    (await app.reply(request(app.url).get(`/messages${query}`))).body;
  return { app, post, get };
}

const handshake = (...more) =>
  [
    "GET / HTTP/1.1",
    "Host: x",
    "Connection: Upgrade",
    "Upgrade: websocket",
    "Sec-WebSocket-Version: 13",
    "Sec-WebSocket-Key: YSBmaXhlZCB0ZXN0IGtleQ==",
    ...more,
    "\r\n",
  ].join("\r\n");

describe.for([2, 3, 4, 5])("the solution of step %i", (number) => {
  test("takes input at each limit, and refuses it past the limit with a reason", async () => {
    const { post, get } = await started(number);
    const [user, message] = ["n".repeat(40), "\u0001".repeat(1000)];

    expect(await post("/message", { user, message })).toMatchObject({ status: 200, text: "ok" });
    expect(await post("/message", { user: `${user}n`, message })).toMatchObject({
      status: 400,
      text: "A name has at most 40 characters.",
    });
    expect(await post("/message", { user, message: `${message}m` })).toMatchObject({
      status: 400,
      text: "A message has at most 1000 characters.",
    });
    expect(await post("/message", " ".repeat(16_385))).toMatchObject({
      status: 413,
      text: "The body must be at most 16384 bytes.",
    });
    expect((await get()).messages).toMatchObject([{ user, message }]);
  });

  test("gives everything for a cursor that it did not make", async () => {
    const { post, get } = await started(number);
    await post("/message", { user: "Ana", message: "Hi" });

    expect((await get(`?since=${(await get()).cursor}`)).messages).toEqual([]);
    for (const query of [
      "?since=other_7&wait=25",
      "?since=a&since=b&wait=x",
      "?since=%",
      "?wait=-1",
    ]) {
      expect((await get(query)).messages, query).toHaveLength(1);
    }
  });

  if (number === 2) return;

  test("speaks the protocol over its socket", async () => {
    const { app, get } = await started(number);
    const [ana, ben] = [await openSocket(app, "Ana"), await openSocket(app, "Ben")];
    const send = (envelope) => ana.send(JSON.stringify(envelope));
    await send({ command: "send-message", message: { user: "Ana", message: "Hi" } });
    await send({ command: "send-message", message: { user: "Ana", message: " " } });
    const {
      cursor,
      messages: [message],
    } = await get();
    await send({ command: "react", id: message.id, reaction: "dislike" });

    const counts = {
      command: "reactions",
      cursor: (await get()).cursor,
      id: message.id,
      likes: 0,
      dislikes: 1,
    };
    expect(ben.received().map((text) => JSON.parse(text))).toEqual([
      { command: "history", run: (await get()).run, cursor: expect.any(String), messages: [] },
      { command: "new-message", cursor, message },
      ...(number > 3 ? [counts] : []),
    ]);
    expect(JSON.parse(ana.received()[2])).toEqual({
      command: "error",
      error: expect.stringContaining("text"),
    });
  });

  test("outlives odd cookies, odd handshakes, huge frames and resets", async () => {
    const { app, get } = await started(number);
    const dial = () => connect(app.server.port, "127.0.0.1").on("error", () => {});
    const answerTo = async (socket, bytes) => (await once(socket.end(bytes), "data"))[0];

    expect(`${await answerTo(dial(), handshake("Cookie: a=100%"))}`).toMatch(/^HTTP\/1.1 101/);
    expect(`${await answerTo(dial(), handshake("Sec-WebSocket-Protocol: a b"))}`).toMatch(
      /^HTTP\/1.1 101/,
    );
    expect(`${await answerTo(dial(), handshake().replace("13", "1"))}`).toMatch(/^HTTP\/1.1 426/);
    for (let i = 0; i < 40; i++) {
      const socket = dial();
      socket.write(i % 2 ? handshake() : handshake().replace("13", "1"), () =>
        socket.resetAndDestroy(),
      );
      await once(socket, "close");
    }
    const broken = dial().resume();
    broken.end(
      Buffer.concat([Buffer.from(handshake()), writeFrame("x", false), Buffer.alloc(50, 255)]),
    );
    const big = await openSocket(app, "Ana");
    await big.send("x".repeat(16_385));

    expect(app.wire.events.find(({ frameType }) => frameType === "close").body).toMatch(/^1009/);
    expect((await get()).messages).toEqual([]);
  });
});

const page = fc.nat(3);
const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ send: page }) },
  {
    weight: 4,
    arbitrary: fc.record({
      react: page,
      to: fc.nat(),
      reaction: fc.constantFrom("like", "dislike"),
    }),
  },
  { weight: 1, arbitrary: fc.record({ join: fc.constantFrom("polling", "websocket") }) },
  { weight: 2, arbitrary: fc.record({ cut: page }) },
  { weight: 1, arbitrary: fc.record({ deafen: page }) },
  { weight: 2, arbitrary: fc.record({ wait: fc.constantFrom(500, 2500, 26_000) }) },
);

test("whatever is sent, liked, joined and cut, all pages of step 4 end the same", async () => {
  const property = fc.asyncProperty(
    fc.array(action, { minLength: 20, maxLength: 30 }),
    async (actions) => {
      const { app, get } = await started(4);
      const [pages, holds] = [[], []];
      const join = async (path) =>
        pages.push(await new ChatPage(app, `P${pages.length}`).open(path));
      const expected = new Map();
      await join("polling");
      await join("websocket");

      for (const { send, react, to, reaction, join: path, cut, deafen, wait } of actions) {
        const actor = pages[(send ?? react ?? cut ?? deafen ?? 0) % pages.length];
        const texts = [...expected.keys()];
        if (path && pages.length < 4) await join(path);
        if (wait) await app.wait(wait);
        if (cut !== undefined) app.wire.cut(actor.name);
        // News for this page is stuck on the way, and is lost if the line is then cut.
        if (deafen !== undefined)
          holds.push(
            app.wire.hold(
              (e) => e.lane === actor.name && e.direction === "to-page" && e.method === "GET",
              { once: true },
            ),
          );
        if (send !== undefined) {
          await actor.send(`Message (${texts.length})`);
          expected.set(`Message (${texts.length})`, { like: 0, dislike: 0 });
        }
        const text = texts[to % texts.length];
        if (text && (await actor.timesShown(text)) > 0 && (await actor.react(text, reaction)))
          expected.get(text)[reaction]++;
        await app.settle();
      }
      for (const hold of holds) hold.release();
      await app.wait(5000);

      expect((await get()).messages.map(({ message }) => message)).toEqual([...expected.keys()]);
      for (const each of pages) {
        expect((await each.conversation()).match(/Message \(\d+\)/g) ?? []).toEqual([
          ...expected.keys(),
        ]);
        for (const [text, { like, dislike }] of expected)
          expect(await each.counts(text)).toBe(describeCounts(like, dislike));
      }
      await app.stop();
    },
  );
  await fc.assert(property, { seed: 4, numRuns: soak(10, 3) });
});
