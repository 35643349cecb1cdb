import request from "supertest";
import { describe, expect, test } from "vitest";
import { whyNoSqlite } from "../../shared/chat/service/libsql.ts";
import { blame, cannotCheck, checkStep, hasNoTypeErrors, orElse, start } from "../kit/index.ts";
import { checkEffects } from "./service/effect-checks.ts";
import { expectLog, inWords, startTrials } from "./service/trial.ts";

checkStep(import.meta.filename);

const trials = () => startTrials("job-trials.ts", ["bus.ts", "worker.ts", "effects.ts"]);
const run = async (name: string, tried: string, plan: object) =>
  (await trials())(name, plan, tried);

describe("basics", () => {
  test("your three files load", async () => {
    if (whyNoSqlite()) cannotCheck(whyNoSqlite());
    expect(await trials()).toBeTypeOf("function");
  });
});

describe("the bus", () => {
  const called = (...names: string[]) => names.map((name) => `${name} is called with Hi`);

  test("gives an event to the listeners of its name", async () => {
    const listeners = [{ name: "A" }, { name: "B", on: "liked" }, { name: "C" }];
    const tried =
      'A and C listen to "posted", B to "liked". Emitted "posted", "left" and "posted".';
    const emits = ["posted", "left", "posted"];
    const [posted, left, again] = await run("bus", tried, { listeners, emits });

    expectLog([...posted.sort(), ...left], called("A", "C"), "listener-not-called");
    expectLog(again.sort(), called("A", "C"), "listeners-used-up");
  });

  test("calls them in their order, one at a time", async () => {
    const listeners = [
      { name: "A", order: 10, does: "waits" },
      { name: "B", order: 2 },
      { name: "C", does: "waits" },
      { name: "D", order: 2 },
      { name: "E", order: -1 },
    ];
    const tried = "The orders are A 10, B 2, C none, D 2 and E -1. A and C take a while.";
    const [log] = await run("bus", tried, { listeners, emits: ["posted"] });

    const calls = log.filter((entry) => entry.includes("called"));
    const wanted = [...called("E", "C"), "C ends", ...called("B", "D", "A"), "A ends"];
    if (calls.length === 5) expectLog(calls, called("E", "C", "B", "D", "A"), "listener-order");
    expectLog(log, wanted, "listener-not-awaited");
  });

  test("reports a listener that fails, and goes on", async () => {
    for (const does of ["throws", "rejects"]) {
      const plan = { listeners: [{ name: "A", does }, { name: "B" }], emits: ["posted"] };
      const [log] = await run("bus", `A ${does}. B listens after it.`, plan);

      const others = log.filter((entry) => !entry.startsWith("report"));
      expectLog(others, called("A", "B"), "listener-harms-others");
      const reported = blame("failure-not-reported", "report is given A's error", inWords(log));
      expect(log, reported).toContain("report: A is broken");
    }
  });

  test("lets a listener leave, even in the middle of an emit", async () => {
    const listeners = [{ name: "A", does: "leaves" }, { name: "B" }, { name: "C" }];
    const tried = "When A is called, it calls its function for leaving, twice. Emitted two times.";
    const [first, second] = await run("bus", tried, { listeners, emits: ["posted", "posted"] });

    expectLog(first, called("A", "B", "C"), "listener-skipped");
    expectLog(second, called("B", "C"), "wrong-listener-left");
  });
});

describe("runJob", () => {
  const CALLED = "the handler is called with the job";
  function expectStored({ log, fault }: { log: string[]; fault?: string }): void {
    const wanted = `${log.at(-1).split(" ")[0]} is given the job, and is awaited`;
    expect(fault, blame("outcome-not-stored", wanted, `${fault}`)).toBeUndefined();
  }

  test("finishes a job after its handler has ended", async () => {
    for (const attempts of [1, 5]) {
      const plan = { attempts, does: "waits" };
      const { log, fault } = await run(
        "job",
        `Attempt ${attempts}. The handler takes a while.`,
        plan,
      );

      const usual =
        log.includes("finish") && log.includes(CALLED) ? "finished-too-soon" : "job-not-done";
      const mistake = attempts === 5 ? "attempts-miscounted" : usual;
      expectLog(log, [CALLED, "the handler ends", "finish"], mistake);
      expectStored({ log, fault });
    }
  });

  test("tries a failed job again, after a pause that doubles", async () => {
    const trial = await trials();
    for (const [i, pause] of [1000, 2000, 4000, 8000].entries()) {
      const plan = { attempts: i + 1, does: i % 2 ? "throws" : "rejects" };
      const { log, fault, reason } = await trial(
        "job",
        plan,
        `Attempt ${i + 1}. The handler ${plan.does} after 3 seconds.`,
      );

      const retries = log.length === 2 && log[1].startsWith("retry");
      const other = i > 0 && log.includes("giveUp") ? "attempts-miscounted" : "failure-not-retried";
      expectLog(log, [CALLED, `retry in ${pause} ms`], retries ? "wrong-backoff" : other);
      expectStored({ log, fault });
      const said = blame("failure-not-reported", "retry is given the error, as text", `${reason}`);
      expect(`${reason}`, said).toContain("is broken");
    }
  });

  test("counts a job with no handler as failed", async () => {
    const tried = 'Attempt 1 of a job of the kind "fax", which has no handler.';
    const { log, fault } = await run("job", tried, { attempts: 1, kind: "fax" });

    const kept = blame("failure-not-retried", "retry, or giveUp", inWords(log));
    expect(inWords(log), kept).toMatch(/^(retry in \d+ ms|giveUp)$/);
    expectStored({ log, fault });
  });

  test("gives up when the fifth attempt fails", async () => {
    const plan = { attempts: 5, does: "rejects" };
    const { log, fault, reason } = await run("job", "Attempt 5. The handler rejects.", plan);

    expectLog(log, [CALLED, "giveUp"], "attempts-miscounted");
    expectStored({ log, fault });
    const said = blame("failure-not-reported", "giveUp is given the error, as text", `${reason}`);
    expect(`${reason}`, said).toContain("is broken");
  });

  test("gives up on a job whose fifth attempt crashed the server", async () => {
    const trial = await trials();
    for (const attempts of [6, 7]) {
      const tried = `Attempt ${attempts}: the one before it never ended.`;
      const { log, fault } = await trial("job", { attempts }, tried);

      expectLog(log, ["giveUp"], "crash-loop");
      expectStored({ log, fault });
    }
  });
});

describe("the effects", () => checkEffects(trials));

test("sends a message later, across a restart, and tells the one whom it mentions", async () => {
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
    const { queued } = await run("effects", `Posted "${messages[0]}"`, { messages });
    expect(queued, blame("needless-job", "no job", "A job was added.")).toEqual([]);
  });

  test("has no type errors", hasNoTypeErrors);
});
