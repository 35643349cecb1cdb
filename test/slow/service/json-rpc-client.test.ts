import { JSONRPCClient } from "json-rpc-2.0";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { connectTo, runSolution } from "../../support/running-service.ts";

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
