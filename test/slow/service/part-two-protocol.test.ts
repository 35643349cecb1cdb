import { JSONRPCClient } from "json-rpc-2.0";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { connectTo, partTwo, postTo, runSolution } from "../../support/running-service.ts";
import { needsStep } from "../../support/tools.ts";

test.for(partTwo())(
  "$name speaks part one's protocol to a guest in the lobby",
  async (step, context) => {
    await needsStep(context, step);
    const { url } = await runSolution(step);
    const get = async (query = "") => (await fetch(`${url}/messages${query}`)).json();
    const ok = { status: 200, text: "ok" };

    expect((await fetch(url)).url).toBe(`${url}/websocket`);
    expect(await (await fetch(`${url}/polling`)).text()).toContain('id="composer"');

    const text = " <b>Zoë</b> 👋 ";
    expect(await postTo(`${url}/message`, { user: "Ana", message: text })).toEqual(ok);
    const { cursor, messages } = await get();
    const [{ id, sentAt }] = messages;
    expect(messages).toMatchObject([{ user: "Ana", message: text, likes: 0, dislikes: 0 }]);
    expect(new Date(sentAt).toISOString()).toBe(sentAt);
    expect((await get(`?since=${cursor}`)).messages).toEqual([]);
    expect((await get("?since=from-before_99&wait=20")).messages).toEqual(messages);

    const refused = [
      ["/message", "{", 400],
      ["/message", null, 400],
      ["/message", { user: 5, message: "Hi" }, 400],
      ["/message", { user: "Ana", message: " " }, 400],
      ["/message", { user: "A".repeat(41), message: "Hi" }, 400],
      ["/message", { user: "Ana", message: "x".repeat(1001) }, 400],
      ["/message", { user: "Ana", message: "x".repeat(20_000) }, 413],
      ["/react", { id, reaction: "love" }, 400],
      ["/react", { id: "__proto__", reaction: "like" }, 404],
    ] as const;
    for (const [path, body, status] of refused) {
      expect((await postTo(url + path, body)).status, JSON.stringify(body)).toBe(status);
    }

    const [ana, ben] = [await connectTo(url), await connectTo(`${url}/?since=${cursor}`)];
    expect(await ana.take(() => true)).toMatchObject({ command: "history", cursor, messages });
    expect(await ben.take(() => true)).toMatchObject({ command: "history", messages: [] });

    const poll = get(`?since=${cursor}&wait=25`);
    ana.send({ command: "send-message", message: { user: "Ana", message: "By socket" } });
    const news = await ben.next("new-message");
    expect(news.message).toMatchObject({ user: "Ana", message: "By socket" });
    expect(await ana.next("new-message")).toEqual(news);
    expect(await poll).toMatchObject({ cursor: news.cursor, messages: [news.message] });

    expect(await postTo(`${url}/react`, { id, reaction: "like" })).toEqual(ok);
    expect(await ben.next("reactions")).toMatchObject({ id, likes: 1, dislikes: 0 });
    ana.send({ command: "react", id, reaction: "dislike" });
    expect(await ben.next("reactions")).toMatchObject({ id, likes: 1, dislikes: 1 });
    expect((await get(`?since=${news.cursor}`)).messages).toMatchObject([{ id, dislikes: 1 }]);

    for (const frame of ["{", "null", { command: "dance" }, { command: "send-message" }]) {
      ana.send(frame);
      expect((await ana.next("error")).error).toEqual(expect.any(String));
    }
    ana.connection.sendBytes(Buffer.from("bytes"));
    await ana.next("error");
    ana.send("x".repeat(16_385));
    expect(await ana.closed).toBe(1009);
    expect(ben.frames.filter(({ command }) => command === "error")).toEqual([]);
    expect((await get()).messages).toHaveLength(2);
  },
);

const ways = process.platform === "win32" ? ["a message"] : ["a message", "SIGTERM"];

test.for(ways)("the process ends in good order on %s", async (way) => {
  const { url, child, exited } = await runSolution(findStep(9));
  const ana = await connectTo(url);
  if (way === "SIGTERM") child.kill(way);
  else child.send("shutdown");

  expect([await ana.closed, await exited]).toEqual([1001, [0, null]]);
});

test("a JSON-RPC client from npm sends a message through step 8", async () => {
  const { url } = await runSolution(findStep(8));
  const { connection, send } = await connectTo(url);
  const client = new JSONRPCClient(send);
  connection.on("message", ({ utf8Data }) => client.receive(JSON.parse(utf8Data)));

  const stored = await client.request("send-message", { user: "Ana", message: "Hi" });
  expect(stored).toMatchObject({ user: "Ana", message: "Hi", likes: 0 });
  expect((await (await fetch(`${url}/messages`)).json()).messages).toEqual([stored]);
  await expect(client.request("send-message", {})).rejects.toMatchObject({ code: -32602 });
});
