import request from "supertest";
import { askNode } from "../../../../shared/checker/run/node-start.ts";
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { inWords } from "../../../../shared/checker/scenarios/trials/expect.ts";

type Reply = Record<string, string>;

export async function sendsLater(check: Check): Promise<void> {
  check.run.restOfStart = askNode(check.run);
  const app = await check.start({ env: { PASSWORD_COST: "2", LOG_CALLS: "0" } });
  const call = async (method: string, params = {}, token?: string): Promise<Reply> => {
    const sent = request(app.url).post(`/call/${method}`).send(params);
    return (await app.reply(token ? sent.auth(token, { type: "bearer" }) : sent)).body ?? {};
  };
  const ana = await call("register", { name: "Ana", password: "a long password" });
  const ben = await call("register", { name: "Ben", password: "another password" });
  await call("send-later", { message: "Lunch, @Ben?", seconds: 5 }, ana.token);
  await app.restart();

  const mentions = async (): Promise<string[]> =>
    [await call("mentions", {}, ben.token)].flat().map((m) => m.message);
  const before = await mentions();
  await app.wait(6000);
  const after = await mentions();

  app.tried = 'Ana asks to send "Lunch, @Ben?" in 5 seconds. The server restarts. 6 seconds pass.';
  const got = `Ben's mentions before: ${inWords(before)}. After: ${inWords(after)}.`;
  const told = blame("jobs-not-running", "that Ben is told once, when the time has come", got);
  expect([before, after], told).toEqual([[], ["Lunch, @Ben?"]]);
}
