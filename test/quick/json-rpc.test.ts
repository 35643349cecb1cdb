// One test for each kind of example in the JSON-RPC 2.0 specification, with the chat's own methods.
import { expect, test } from "vitest";
import { connectTo } from "../support/running-service.ts";
import { serveInProcess } from "../support/service-in-process.ts";

const request = (id: unknown, method: unknown, params?: unknown) => ({
  jsonrpc: "2.0",
  id,
  method,
  params,
});
const notification = (method: unknown, params?: unknown) => request(undefined, method, params);
const hi = { user: "Ana", message: "Hi" };
const stored = (id: unknown) => ({ jsonrpc: "2.0", id, result: expect.objectContaining(hi) });
const error = (id: unknown, code: number) => ({
  jsonrpc: "2.0",
  id,
  error: { code, message: expect.any(String) },
});
const INVALID = error(null, -32600);

/** What is sent, the reply if there is one, and how many messages are stored. */
const examples: Record<string, [unknown, unknown, number]> = {
  "params by position": [request(1, "send-message", ["Ana", "Hi"]), stored(1), 1],
  "params by name": [request(2, "send-message", { message: "Hi", user: "Ana" }), stored(2), 1],
  "a notification": [notification("send-message", hi), undefined, 1],
  "a notification that fails": [notification("dance"), undefined, 0],
  "an unknown method": [request("a", "dance"), error("a", -32601), 0],
  "broken JSON": ['{"jsonrpc": "2.0", "method": "history, "id": 1}', error(null, -32700), 0],
  "an invalid request": [notification(7, "text"), INVALID, 0],
  "a batch of broken JSON": ['[{"jsonrpc": "2.0", "id": 1}, {"js', error(null, -32700), 0],
  "an empty batch": [[], INVALID, 0],
  "a batch of one that is no request": [[7], [INVALID], 0],
  "a batch of several that are no requests": [[7, "a", null], [INVALID, INVALID, INVALID], 0],
  "a mixed batch": [
    [
      request("a", "send-message", hi),
      notification("send-message", hi),
      { colour: "green" },
      request("b", "dance", { fast: true }),
      request("c", "send-message", ["Ana", "Hi"]),
    ],
    [stored("a"), INVALID, error("b", -32601), stored("c")],
    3,
  ],
  "a batch of notifications": [[notification("send-message", hi), notification("x")], undefined, 1],

  "the id 0": [request(0, "send-message", hi), stored(0), 1],
  "the id null": [request(null, "send-message", hi), stored(null), 1],
  "an id that is an object": [request({}, "send-message", hi), INVALID, 0],
  "another version": [{ ...request(1, "history"), jsonrpc: "1.0" }, error(1, -32600), 0],
  "params that are null": [request(1, "history", null), error(1, -32600), 0],
  "wrong params": [request(1, "send-message", { user: "Ana" }), error(1, -32602), 0],
  "a method named like a property": [request(1, "constructor"), error(1, -32601), 0],
  "a result of nothing": [request(1, "join"), { jsonrpc: "2.0", id: 1, result: null }, 0],
  "a reply that nobody asked for": [{ jsonrpc: "2.0", id: 1, result: 5 }, undefined, 0],
  "a batch of 101": [Array(101).fill(notification("send-message", hi)), INVALID, 0],
};

test.for(Object.entries(examples))("%s", async ([, [sent, reply, count]]) => {
  const socket = await connectTo((await serveInProcess()).url);
  socket.send(sent);
  // A reply that should not be sent would have come by the end of two more calls.
  await socket.call("history");
  const { result } = await socket.call("history");

  expect(socket.frames.filter((frame) => !frame.command)).toEqual(reply ? [reply] : []);
  expect(result.messages).toHaveLength(count);
});

test("a batch stops running requests once its reply is full", async () => {
  const { url, service } = await serveInProcess();
  service.method("large", {}, () => "x".repeat(600_000));
  const socket = await connectTo(url);
  socket.send([1, 2, 3].map((id) => request(id, "large")));

  const replies = await socket.take(Array.isArray);
  expect(replies.map(({ error }) => error?.code ?? "ok")).toEqual(["ok", "ok", 503]);
});
