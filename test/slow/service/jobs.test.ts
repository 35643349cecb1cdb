import { describe, expect, type TestContext, test, vi } from "vitest";
import { CallError } from "../../../shared/chat/calls/call-error.ts";
import { startJobLoop } from "../../../shared/chat/service/job-loop.ts";
import { STEP_13_MIGRATIONS } from "../../../shared/chat/service/schema.ts";
import { sqlAccountStore } from "../../../shared/chat/service/sql-account-store.ts";
import { sqlJobStore } from "../../../shared/chat/service/sql-job-store.ts";
import { sqlStorage } from "../../../shared/chat/service/storage.ts";
import { migrate } from "../../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../../solutions/12-durable-chat/transaction.ts";
import { runJob } from "../../../solutions/13-events-and-jobs/worker.ts";
import { register, serveDurable } from "../../support/durable-service.ts";
import { connectTo, until } from "../../support/running-service.ts";
import { openSqlite } from "../../support/sqlite.ts";

describe("the queue", () => {
  /** A loop on a fake clock that starts at 0. `runs` gets the time of each call of a handler. */
  async function startQueue(context: TestContext, kinds: Record<string, () => unknown>) {
    const database = openSqlite(context);
    await migrate(database, STEP_13_MIGRATIONS);
    const jobs = sqlJobStore(sqlStorage(database, inTransaction));
    vi.useFakeTimers({ now: 0, toFake: ["Date", "setTimeout", "clearTimeout", "setImmediate"] });
    const runs: string[] = [];
    const handlers = new Map(
      Object.entries(kinds).map(([kind, act]) => [
        kind,
        () => runs.push(`${kind} ${Date.now()}`) && act(),
      ]),
    );
    const stop = startJobLoop(jobs, (job) => runJob(job, handlers, jobs));
    context.onTestFinished(async () => {
      await Promise.all([stop(), vi.runAllTimersAsync()]);
      vi.useRealTimers();
    });
    return { jobs, runs, stop };
  }

  test("runs a job at its time, backs off, and lists one that keeps failing", async (context) => {
    const bad = () => Promise.reject(new Error("no line"));
    const { jobs, runs } = await startQueue(context, { good: () => {}, bad });
    await jobs.add({ kind: "good", data: null, runAt: 100_000 });
    await jobs.add({ kind: "bad", data: null, runAt: 500 });
    await vi.advanceTimersByTimeAsync(200_000);

    expect(runs).toEqual(
      [500, 1500, 3500, 7500, 15_500].map((t) => `bad ${t}`).concat("good 100000"),
    );
    expect(await jobs.failed()).toMatchObject([
      { kind: "bad", attempts: 5, error: "Error: no line" },
    ]);
    expect(await jobs.nextDue()).toBeUndefined();
  });

  test("a job that never ends holds the others up for one lease, and is given up", async (context) => {
    const { jobs, runs } = await startQueue(context, {
      hangs: () => new Promise(() => {}),
      good() {},
    });
    await jobs.add({ kind: "hangs", data: null, runAt: 1 });
    await jobs.add({ kind: "good", data: null, runAt: 2 });
    await vi.advanceTimersByTimeAsync(200_000);

    expect(runs.map((run) => run.split(" ")[0]).join()).toBe("hangs,good,hangs,hangs,hangs,hangs");
    expect(await jobs.failed()).toMatchObject([{ kind: "hangs", attempts: 6 }]);
  });

  test("stopping waits for the job in hand, and takes no other", async (context) => {
    const slow = () => new Promise((resolve) => setTimeout(resolve, 1000));
    const { jobs, runs, stop } = await startQueue(context, { slow });
    for (const runAt of [1, 2]) await jobs.add({ kind: "slow", data: null, runAt });
    await vi.advanceTimersByTimeAsync(500);
    const [dueAtTheStop] = await Promise.all([
      stop().then(jobs.nextDue),
      vi.advanceTimersByTimeAsync(9000),
    ]);

    expect([runs, dueAtTheStop]).toEqual([["slow 1"], 2]);
    expect(await jobs.claim(99_999, 199_999)).toMatchObject({ attempts: 1 });
    expect(await jobs.claim(99_999, 199_999)).toBeUndefined();
  });
});

describe("in the chat", () => {
  const later = { message: "Lunch, @Ben?", seconds: 60 };
  const makeDue = (storage) => storage.write((sql) => sql.query("UPDATE jobs SET run_at = 0"));
  const drained = (jobs) => until(async () => (await jobs.nextDue()) === undefined);

  test("a job that lost its finish runs again, for one message and one mention", async (context) => {
    const { url, storage, jobs, worker } = await serveDurable(context);
    const [ana, ben] = [await register(url, "Ana"), await register(url, "Ben")];
    const socket = await connectTo(url, ben.headers);
    for (const _ of [1, 2]) await ana("send-later", { ...later, key: "once" });
    expect(await ana("waiting-messages")).toMatchObject([
      { room: "lobby", message: later.message },
    ]);
    expect(await ben("waiting-messages")).toEqual([]);

    const { finish } = jobs;
    const finished = vi
      .spyOn(jobs, "finish")
      .mockImplementation((job) => (job.attempts === 1 ? makeDue(storage) : finish(job)));
    await makeDue(storage);
    worker.start();
    await drained(jobs);

    expect(finished.mock.calls.filter(([job]) => job.kind === "send-later")).toHaveLength(2);
    const sent = [{ user: "Ana", message: later.message }];
    expect((await ben("history")).messages).toMatchObject(sent);
    expect((await socket.call("mentions")).result).toMatchObject(sent);
    expect(socket.frames.filter(({ method }) => method === "mentions-changed")).toHaveLength(1);
  });

  test("a private room's mentions and late messages are for its members", async (context) => {
    const { url, storage, jobs, worker } = await serveDurable(context);
    const [ana, ben, cleo] = await Promise.all(
      ["Ana", "Ben", "Cleo"].map((name) => register(url, name)),
    );
    const room = "private-den";
    await ana("create-room", { room });
    await ana("add-member", { room, name: "Ben" });
    expect(await cleo("send-later", { ...later, room })).toBe(403);
    await ana("send-message", { user: "Ana", room, message: "@ana @ben @cleo @nobody" });
    await ben("send-later", { ...later, room });
    worker.start();
    await until(async () => (await ben("mentions")).length === 1);
    await worker.stop();
    await ana("add-member", { room, name: "Cleo" });
    await ana("remove-member", { room, name: "Ben" });
    for (const each of [ana, ben, cleo]) expect(await each("mentions")).toEqual([]);

    await makeDue(storage);
    worker.start();
    await drained(jobs);
    expect((await ana("history", { room })).messages).toHaveLength(1);
    expect(await ana("failed-jobs")).toBe(403);
    await sqlAccountStore(storage).setRole("ana", "moderator");
    const failed = { id: expect.any(String), kind: "send-later", attempts: 1 };
    expect(await ana("failed-jobs")).toEqual([
      { ...failed, error: expect.stringContaining("members") },
    ]);
  });

  /** Ana owns a private room, and Ben is in it. */
  async function den(context: TestContext) {
    const chat = await serveDurable(context);
    const [ana, ben] = [await register(chat.url, "Ana"), await register(chat.url, "Ben")];
    const room = "private-den";
    await ana("create-room", { room });
    await ana("add-member", { room, name: "Ben" });
    return { ...chat, ana, ben, room };
  }

  test.for(["delete-message", "remove-member"])(
    "after %s, a page in another room is told that its mention has gone",
    async (method, context) => {
      const { url, worker, ana, ben, room } = await den(context);
      const [bens, anas] = [await connectTo(url, ben.headers), await connectTo(url, ana.headers)];
      const isNotice = (frame) => frame.method === "mentions-changed";
      worker.start();
      const { id } = await ana("send-message", { user: "Ana", room, message: "A secret, @Ben" });
      await bens.take(isNotice);

      await ana(method, { id, room, name: "Ben" });
      expect((await bens.call("mentions")).result).toEqual([]);
      await anas.call("ping");
      expect([bens, anas].map(({ frames }) => frames.filter(isNotice).length)).toEqual([1, 0]);
    },
  );

  test("a message and its mention's job are stored together, or neither is", async (context) => {
    const { storage, jobs, ana } = await den(context);
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    context.onTestFinished(() => log.mockRestore());
    const send = () => ana("send-message", { user: "Ana", message: "@Ben", key: "k" });
    const rename = (from: string, to: string) =>
      storage.write((sql) => sql.query(`ALTER TABLE ${from} RENAME TO ${to}`));

    await rename("jobs", "away");
    expect([await send(), (await ana("history")).messages]).toEqual([503, []]);
    await rename("away", "jobs");
    const [{ id }] = [await send(), await send()];
    expect(await jobs.claim(Date.now(), Date.now() + 60_000)).toMatchObject({
      kind: "mention",
      data: id,
    });
    expect(await jobs.claim(Date.now(), Date.now() + 60_000)).toBeUndefined();
  });

  test("a refused late message is shown to its author, and can be sent again", async (context) => {
    const { storage, jobs, worker, ana, ben, room } = await den(context);
    const send = (key: string) => ben("send-later", { room, message: key, seconds: 60, key });
    const [again, dismissed] = [await send("again"), await send("dismissed")];
    await ana("remove-member", { room, name: "Ben" });
    await makeDue(storage);
    worker.start();
    await drained(jobs);

    const reason = "That room is for its members only.";
    const refused = { ...again, room, message: "again", reason };
    expect((await jobs.failed()).map(({ attempts }) => attempts)).toEqual([1, 1]);
    expect([await ana("refused-messages"), await ana("dismiss-refused", again)]).toEqual([
      [],
      null,
    ]);
    expect(await ben("dismiss-refused", dismissed)).toBeNull();
    expect([await ben("refused-messages"), await send("again")]).toEqual([[refused], 403]);

    await ana("add-member", { room, name: "Ben" });
    expect([await send("again"), await send("dismissed")]).toEqual([again, dismissed]);
    expect(await ben("refused-messages")).toEqual([]);
    await ben("dismiss-refused", again);
    expect(await ben("waiting-messages")).toHaveLength(2);
    await makeDue(storage);
    await jobs.add({ kind: "mention", data: "wakes the worker" });
    await drained(jobs);
    expect((await ana("history", { room })).messages).toHaveLength(2);
  });

  test("a late message that failed for another cause is retried, and then shown", async (context) => {
    const { service, storage, jobs, worker, ben } = await den(context);
    service.use((call, next) => {
      if (call.method === "send-message") throw new CallError("unavailable", "Not now.");
      return next(call);
    });
    const { id } = await ben("send-later", later);
    await storage.write((sql) => sql.query("UPDATE jobs SET run_at = 0, attempts = 3"));
    worker.start();
    await drained(jobs);
    expect(await jobs.failed()).toMatchObject([{ attempts: 5 }]);
    expect(await ben("refused-messages")).toMatchObject([{ id, reason: "Not now." }]);

    await storage.write((sql) => sql.query("UPDATE jobs SET error = 'TypeError: a secret'"));
    expect((await ben("refused-messages"))[0].reason).toBe("The server could not send it.");
  });

  test("whatever is past a limit is refused", async (context) => {
    const { url } = await serveDurable(context);
    const ana = await register(url, "Ana");
    for (const seconds of [0, 604_801, "10", null])
      expect(await ana("send-later", { ...later, seconds })).toBe(400);
    for (let i = 0; i < 20; i++) await ana("send-later", later);
    expect([await ana("send-later", later), (await ana("waiting-messages")).length]).toEqual([
      409, 20,
    ]);
  });
});
