import request from "supertest";
import { describe, expect, test } from "vitest";
import { whyNoSqlite } from "../../shared/chat/service/libsql.ts";
import {
  blame,
  cannotCheck,
  checkStep,
  hasNoTypeErrors,
  orElse,
  start,
} from "../../shared/checker/scenarios/kit.ts";
import { checkBus } from "../../shared/checker/scenarios/service/bus-checks.ts";
import { checkEffects } from "../../shared/checker/scenarios/service/effect-checks.ts";
import { buildsOn } from "../../shared/checker/scenarios/service/prerequisites.ts";
import { inWords, startTrials } from "../../shared/checker/scenarios/service/trial.ts";
import { checkWorker } from "../../shared/checker/scenarios/service/worker-checks.ts";

checkStep(import.meta.filename);

const trials = () => startTrials("job-trials.ts", ["bus.ts", "worker.ts", "effects.ts"]);

describe("basics", () => {
  test("your three files load", async () => {
    if (whyNoSqlite()) cannotCheck(whyNoSqlite());
    expect(await trials()).toBeTypeOf("function");
  });
});

describe("the bus", () => checkBus(trials));

describe("runJob", () => checkWorker(trials));

describe("the effects", () => checkEffects(trials));

test("sends a message later, across a restart, and tells the one whom it mentions", async (context) => {
  buildsOn(context);
  const app = await start({ env: { PASSWORD_COST: "2", LOG_CALLS: "0" } });
  const call = async (method: string, params = {}, token?: string) => {
    const sent = request(app.url).post(`/call/${method}`).send(params);
    return (await app.reply(token ? sent.auth(token, { type: "bearer" }) : sent)).body ?? {};
  };
  const ana = await call("register", { name: "Ana", password: "a long password" });
  const ben = await call("register", { name: "Ben", password: "another password" });
  await call("send-later", { message: "Lunch, @Ben?", seconds: 5 }, ana.token);
  await app.restart();

  const mentions = async () => [await call("mentions", {}, ben.token)].flat().map((m) => m.message);
  const before = await mentions();
  await app.wait(6000);
  const after = await mentions();

  app.tried = 'Ana asks to send "Lunch, @Ben?" in 5 seconds. The server restarts. 6 seconds pass.';
  const got = `Ben's mentions before: ${inWords(before)}. After: ${inWords(after)}.`;
  const told = blame("jobs-not-running", "that Ben is told once, when the time has come", got);
  expect([before, after], told).toEqual([[], ["Lunch, @Ben?"]]);
});

describe("advice", () => {
  test("adds no job for a message that mentions nobody", async () => {
    orElse("a message that mentions nobody gets a job");
    const messages = ["Write to ana@chat.example"];
    const { added } = await (await trials())("effects", { messages }, `Posted "${messages[0]}"`);
    expect(added, blame("needless-job", "no job", "A job was added.")).toEqual([]);
  });

  test("has no type errors", hasNoTypeErrors);
});
