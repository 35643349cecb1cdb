// Step 8's pieces at work in the whole chat.
import type { RpcRequest } from "../../../../shared/chat/calls/call.ts";
import { expectOnce, open, postMessage } from "../../../../shared/checker/scenarios/chat/people.ts";
import { blame, type Check, expect, openSocket } from "../../../../shared/checker/scenarios/kit.ts";

export async function refusesBlankMessage(check: Check): Promise<void> {
  const app = await check.start();
  const params = { user: "Ana", message: " " };
  const { status } = await postMessage(app, params);
  expect(status, blame(null, "status 400")).toBe(400);

  const socket = await openSocket(app, "Ana");
  await socket.send(JSON.stringify({ jsonrpc: "2.0", id: 7, method: "send-message", params }));
  const reply = socket.received().at(-1) ?? "No reply came.";
  expect(reply, blame(null, "a reply with the error -32602", reply)).toContain("-32602");
}

export async function letsServerCallPage(check: Check): Promise<void> {
  const app = await check.start();
  const socket = await openSocket(app, "Ana");
  const last = (): Partial<RpcRequest> => JSON.parse(socket.received().at(-1) ?? "{}");
  await socket.send('{"jsonrpc": "2.0", "id": "mine", "method": "round-trip"}');
  expect(last().method, blame(null, 'a call of "ping"', JSON.stringify(last()))).toBe("ping");

  await socket.send(JSON.stringify({ jsonrpc: "2.0", id: last().id, result: "pong" }));
  const answered = blame(null, "the result of round-trip", JSON.stringify(last()));
  expect(last(), answered).toEqual({ jsonrpc: "2.0", id: "mine", result: 0 });
}

export async function showsMessageAndRefusal(check: Check): Promise<void> {
  const app = await check.start();
  const ana = await open(app, "Ana", "websocket");
  await ana.send("Hello there");
  await expectOnce(ana, "Hello there", null);

  await ana.send("Hello again", "A name that is far too long for anybody to read");
  const shown = await ana.text();
  expect(shown, blame(null, "the server's reason", shown)).toContain("at most 40 characters");
}
