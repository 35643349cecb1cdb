// The cases of steps 12 and 13.
import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { CallError } from "../../shared/chat/calls/call-error.ts";
import { pause } from "../../shared/chat/chat-parts.ts";
import { announcePosts } from "../../shared/chat/service/chat-events.ts";
import { startJobLoop } from "../../shared/chat/service/job-loop.ts";
import { LEASE_MS } from "../../shared/chat/service/job-store.ts";
import { sqlMentionStore } from "../../shared/chat/service/mention-store.ts";
import {
  readVersion,
  STEP_12_MIGRATIONS,
  STEP_13_MIGRATIONS,
} from "../../shared/chat/service/schema.ts";
import { sqlitePart, webPart } from "../../shared/chat/service/server-parts.ts";
import { sqlAccountStore } from "../../shared/chat/service/sql-account-store.ts";
import { sqlJobStore } from "../../shared/chat/service/sql-job-store.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import step12 from "../../shared/workbook/cases/12-durable-chat.ts";
import step13 from "../../shared/workbook/cases/13-events-and-jobs.ts";
import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";
import { createOutbox } from "../../solutions/09-staying-connected/outbox.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import { createBus } from "../../solutions/13-events-and-jobs/bus.ts";
import { eventsAndJobs } from "../../solutions/13-events-and-jobs/on-server.ts";
import { runJob } from "../../solutions/13-events-and-jobs/worker.ts";
import { dataFolder, openSqlite } from "../support/sqlite.ts";
import { casesIn } from "./measure.ts";
import { codeOf, shownCodeIn } from "./shown-code.ts";

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  vi.stubEnv("LOG_CALLS", "0");
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const HOUR = 3_600_000;
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const seconds = () => Math.floor(Date.now() / 1000);
/** Code that awaits this goes no further, and runs no `catch` or `finally`, as in a crash. */
const frozen = () => new Promise(() => {});
const draft = (message) => ({ room: "lobby", user: "Ana", message });

/** A copy of the files as they are at this moment, with nothing closed or rolled back first. */
function leftOnDisk(context, { file }) {
  const folder = dataFolder(context);
  for (const ending of ["", "-wal"].filter((each) => existsSync(file + each))) {
    copyFileSync(file + ending, join(folder, `chat.db${ending}`));
  }
  return folder;
}

/** The chat on a database, with no port. */
async function chatOn(context, database = openSqlite(context), migrations = STEP_13_MIGRATIONS) {
  await migrate(database, migrations);
  const storage = sqlStorage(database, inTransaction);
  const store = new SqlMessageStore(storage);
  await store.open();
  const service = createService({ page: new URL(import.meta.url), store });
  const caller = { transport: "socket", id: "page", address: "" };
  return {
    database,
    storage,
    service,
    jobs: sqlJobStore(storage),
    send: (params) => service.call({ method: "send-message", params, caller }),
    count: async () => (await database.query("SELECT 1 FROM messages")).length,
    /** Gives the next process, which has only what this one left on the disk. */
    crash() {
      // Clearing the timers also sets the clock back.
      const now = Date.now();
      vi.clearAllTimers().setSystemTime(now);
      return chatOn(context, openSqlite(context, leftOnDisk(context, database)));
    },
  };
}

/** The database, with `moment` called just before each COMMIT. */
const beforeCommit = (database, moment) => ({
  borrow: (work) =>
    database.borrow((sql) =>
      work({
        query(text, values) {
          if (text === "COMMIT") moment();
          return sql.query(text, values);
        },
      }),
    ),
});

describe("step 12", () => {
  const { measure } = casesIn(step12);
  const run = shownCodeIn(step12);

  measure(
    "crash-after-commit",
    { undone: [0, 1], once: [1, 1], twice: [1, 2] },
    async (context) => {
      const first = await chatOn(context);
      let next = null;
      const counts = [];
      const outbox = createOutbox(async (letter) => {
        if (next) return counts.push(await next.send(letter).then(next.count));
        await first.send(letter);
        next = await first.crash();
        counts.push(await next.count());
        throw new CallError("closed", "The server has gone.");
      });
      await Promise.all([outbox.send(draft("Hi")), pass(HOUR)]);
      return counts;
    },
  );

  measure(
    "reply-before-commit",
    {
      kept: { rows: 1, tries: 1 },
      "sent-again": { rows: 0, tries: 2 },
      lost: { rows: 0, tries: 1 },
    },
    async (context) => {
      const first = openSqlite(context);
      await first.query("CREATE TABLE notes (text TEXT)");
      let folder = "";
      let tries = 0;
      const outbox = createOutbox(
        ({ message: text }) =>
          new Promise((reply, reject) => {
            if (++tries > 1) return reply();
            const database = beforeCommit(first, () => {
              folder = leftOnDisk(context, first);
              reject(new CallError("closed", "The server has gone."));
            });
            run("reply-before-commit", { inTransaction, database, text, reply });
          }),
      );
      await Promise.all([outbox.send(draft("Hi")), pass(HOUR)]);
      const rows = await openSqlite(context, folder).query("SELECT 1 FROM notes");
      return { rows: rows.length, tries };
    },
  );

  measure(
    "page-number",
    { repeats: [9, 8, 7], "goes-on": [7, 6, 5], skips: [5, 4, 3] },
    async (context) => {
      const { database, send } = await chatOn(context);
      const code = codeOf(step12, "page-number");
      for (let i = 1; i <= 10; i++) await send(draft(`${i}`));
      await database.query(code.replace("OFFSET 3", "OFFSET 0"));
      for (const message of ["11", "12"]) await send(draft(message));
      return (await database.query(code)).map(({ position }) => position);
    },
  );

  measure(
    "old-program",
    { refused: "no start", "still-banned": 0, "ban-ignored": 1 },
    async (context) => {
      const folder = dataFolder(context);
      const today = openSqlite(context, folder);
      await migrate(today, [...STEP_12_MIGRATIONS, ["CREATE TABLE bans (name TEXT)"]]);
      await today.query("INSERT INTO bans VALUES ('Eve')");
      await today.close();

      const database = openSqlite(context, folder);
      const store = new SqlMessageStore(sqlStorage(database, inTransaction));
      try {
        await run("old-program", {
          readVersion,
          database,
          migrations: STEP_12_MIGRATIONS,
          run: (migration) => Promise.all(migration.map((text) => database.query(text))),
        });
        await store.open();
      } catch {
        return "no start";
      }
      await store.add({ ...draft("I am back"), user: "Eve" }).catch(() => {});
      return (await database.query("SELECT 1 FROM messages")).length;
    },
  );

  measure(
    "edited-migration",
    { added: ["name", "age"], unchanged: ["name"], throws: "throws" },
    async (context) => {
      const database = openSqlite(context);
      return run("edited-migration", { migrate, database }).then(
        async () => (await database.query("PRAGMA table_info(pets)")).map(({ name }) => name),
        () => "throws",
      );
    },
  );

  measure(
    "stop-in-start-order",
    { fails: ["error", 0], stored: ["success", 1], "false-success": ["success", 0] },
    async (context) => {
      const { database, service, send, count } = await chatOn(context);
      service.use((call, next) => pause(100).then(() => next(call)));
      const reply = send(draft("Hi")).then(
        () => "success",
        () => "error",
      );
      const parts = { database: sqlitePart(database), web: webPart(service, []) };
      await Promise.all([run("stop-in-start-order", parts), pass(HOUR)]);
      database.open();
      return [await reply, await count()];
    },
  );

  measure("no-stop", { none: 0, damaged: "damaged", three: 3, four: 4 }, async (context) => {
    const { database, send } = await chatOn(context);
    for (const message of "123") await send(draft(message));
    let folder = "";
    const failing = beforeCommit(database, () => {
      folder = leftOnDisk(context, database);
    });
    await new SqlMessageStore(sqlStorage(failing, inTransaction)).add(draft("4"));
    try {
      return (await openSqlite(context, folder).query("SELECT 1 FROM messages")).length;
    } catch {
      return "damaged";
    }
  });
});

/** Runs the given job loop for a while. */
async function work(jobs, runOne, ms = HOUR) {
  const stop = startJobLoop(jobs, runOne);
  await pass(ms);
  await stop();
}

/** Step 13's chat, in which Ben has an account. */
async function withMentions(chat) {
  const worker = eventsAndJobs(chat.service, chat.storage, chat.jobs);
  const ben = { id: "ben", name: "Ben", passwordHash: "", role: "member" };
  await sqlAccountStore(chat.storage).addAccount(ben);
  /** Runs the worker for an hour, and says whether Ben has been told by then. */
  async function tellsBen() {
    worker.start();
    await pass(HOUR);
    await worker.stop();
    return (await sqlMentionStore(chat.storage).unseen("ben")).length > 0;
  }
  return { ...chat, tellsBen };
}

/** The same, but its event comes after the message's commit. */
async function withTwoCommits(chat) {
  const mentioning = await withMentions(chat);
  const [announce] = chat.service.store.beforeCommit.added.splice(0);
  chat.service.use(async (call, next) => {
    const message = await next(call);
    await announce(message);
    return message;
  });
  return mentioning;
}

describe("step 13", () => {
  const { measure } = casesIn(step13);
  const run = shownCodeIn(step13);

  measure(
    "slow-listener",
    {
      "success-at-once": ["success", 0],
      "error-late": ["error", 5],
      "success-late": ["success", 5],
    },
    async (context) => {
      const { service, send } = await chatOn(context);
      const bus = createBus(console.error);
      service.add(announcePosts(bus));
      const sendEmail = () => pause(5000).then(() => Promise.reject(new Error("No answer.")));
      await run("slow-listener", { bus, sendEmail });
      const reply = send(draft("Hi")).then(
        () => ["success", seconds()],
        () => ["error", seconds()],
      );
      await pass(HOUR);
      return reply;
    },
  );

  measure(
    "down-when-due",
    { job: ["job"], both: ["timer", "job"], neither: [] },
    async (context) => {
      const reminders = [];
      const remind = (from) => reminders.push(from);
      const first = await chatOn(context);
      await run("down-when-due", { remind, jobs: first.jobs });
      await pass(5000);
      const { jobs } = await first.crash();
      await pass(60_000);
      const handlers = new Map([["remind", (job) => remind(job.data)]]);
      await work(jobs, (job) => runJob(job, handlers, jobs));
      return reminders;
    },
  );

  /** Runs a case's two lines with a crash after the first, and then lets the next process work. */
  async function crashBetweenLines(context, id) {
    const sentAt = [];
    const sendEmail = () => sentAt.push(seconds());
    const first = await chatOn(context);
    await first.jobs.add({ kind: "email", data: "Hi" });
    const thenFreeze = (line) => async (value) => {
      await line(value);
      await frozen();
    };
    run(id, {
      job: await first.jobs.claim(0, LEASE_MS),
      sendEmail: thenFreeze(sendEmail),
      jobs: { finish: thenFreeze(first.jobs.finish) },
    });
    await pass(0);
    const { jobs } = await first.crash();
    await work(jobs, (job) => run(id, { job, jobs, sendEmail }));
    return { sentAt, failed: (await jobs.failed()).length };
  }

  measure("finish-last", { one: 1, two: 2, five: 5 }, async (context) => {
    return (await crashBetweenLines(context, "finish-last")).sentAt.length;
  });

  measure(
    "finish-first",
    {
      "at-restart": { sentAt: [0], failed: 0 },
      "after-lease": { sentAt: [30], failed: 0 },
      never: { sentAt: [], failed: 0 },
    },
    (context) => crashBetweenLines(context, "finish-first"),
  );

  measure(
    "between-commits",
    { both: [1, true], "message-only": [1, false], neither: [0, false] },
    async (context) => {
      const first = await withTwoCommits(await chatOn(context));
      await new Promise((reached) => {
        first.jobs.add = () => frozen(reached());
        first.send(draft("Lunch, @Ben?"));
      });
      const next = await withMentions(await first.crash());
      return [await next.count(), await next.tellsBen()];
    },
  );

  measure(
    "add-fails",
    {
      lost: { tries: 1, told: false },
      outbox: { tries: 2, told: true },
      queue: { tries: 1, told: true },
    },
    async (context) => {
      const { jobs, send, tellsBen } = await withTwoCommits(await chatOn(context));
      const full = new CallError("unavailable", "The disk is full.");
      vi.spyOn(jobs, "add").mockRejectedValueOnce(full);
      const deliver = vi.fn(send);
      const [, told] = await Promise.all([
        createOutbox(deliver).send(draft("Lunch, @Ben?")),
        tellsBen(),
      ]);
      return { tries: deliver.mock.calls.length, told };
    },
  );

  test.for([
    ["before the job is stored", (chat, stop) => (chat.jobs.add = stop), [0, false]],
    [
      "before the commit",
      (chat, stop) => chat.service.store.beforeCommit.added.push(stop),
      [0, false],
    ],
    [
      "before the reply",
      (chat, stop) => chat.service.use((c, next) => next(c).then(stop)),
      [1, true],
    ],
  ])(
    "in this step's chat, a crash %s leaves both or neither",
    async ([, arrange, left], context) => {
      const first = await withMentions(await chatOn(context));
      await new Promise((reached) => {
        arrange(first, () => frozen(reached()));
        first.send(draft("Lunch, @Ben?"));
      });
      // The frozen transaction never gives its connection back, and closing would wait for that.
      first.database.close = () => {};
      const next = await withMentions(await first.crash());
      expect([await next.count(), await next.tellsBen()]).toEqual(left);
    },
  );

  measure(
    "outage",
    {
      "when-back": { sentAt: [20], failed: 0 },
      "after-five-pauses": { sentAt: [31], failed: 0 },
      "given-up": { sentAt: [], failed: 1 },
    },
    async (context) => {
      const { jobs } = await chatOn(context);
      const sentAt = [];
      function sendEmail() {
        if (seconds() < 20) throw new Error("The mail server is away.");
        sentAt.push(seconds());
      }
      await jobs.add({ kind: "email", data: "Hi" });
      await work(jobs, (job) => runJob(job, new Map([["email", sendEmail]]), jobs));
      return { sentAt, failed: (await jobs.failed()).length };
    },
  );

  const STARTS = 8;
  measure("crash-loop", { once: 1, "for-ever": STARTS, five: 5 }, async (context) => {
    let chat = await chatOn(context);
    await chat.jobs.add({ kind: "hungry", data: null });
    const handler = vi.fn(frozen);
    for (let start = 0; start < STARTS; start++) {
      const { jobs } = chat;
      startJobLoop(jobs, (job) => run("crash-loop", { job, jobs, handler }));
      await pass(0);
      chat = await chat.crash();
      await pass(LEASE_MS);
    }
    return handler.mock.calls.length;
  });
});
