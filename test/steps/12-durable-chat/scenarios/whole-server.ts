import request from "supertest";
import type { Message } from "../../../../shared/chat/calls/messages.ts";
import { askNode } from "../../../../shared/checker/run/node-start.ts";
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";

export async function survivesRestart(check: Check): Promise<void> {
  check.run.restOfStart = askNode(check.run);
  const app = await check.start({ env: { LOG_CALLS: "0" } });
  const call = async (method: string, params: object) =>
    (await app.reply(request(app.url).post(`/call/${method}`).send(params))).body ?? {};
  const first = { user: "Ana", message: "Before", key: "one" };
  const { id } = await call("send-message", first);
  await call("react", { id, reaction: "like" });
  const { cursor } = await call("history", {});

  await app.restart();
  await call("send-message", first);
  await call("send-message", { user: "Ana", message: "After" });
  const list = async (params: object): Promise<string[] | undefined> =>
    (await call("history", params)).messages?.map(
      (each: Message) => `${each.message} (likes: ${each.likes})`,
    );
  const found = { all: await list({}), sinceTheCursor: await list({ since: cursor }) };

  app.tried = "Sent and liked a message, restarted the server, sent it again, and sent another.";
  const wanted = {
    all: ["Before (likes: 1)", "After (likes: 0)"],
    sinceTheCursor: ["After (likes: 0)"],
  };
  const shown = ({ all, sinceTheCursor }: typeof found) =>
    `The history: ${all?.join(", ")}\nSince the old cursor: ${sinceTheCursor?.join(", ")}`;
  const kept = blame("forgotten-on-restart", shown(wanted), shown(found));
  expect(found, kept).toEqual(wanted);
}
