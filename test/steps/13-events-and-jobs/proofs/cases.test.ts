import { expect, test, vi } from "vitest";
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import { pause } from "../../../../shared/chat/chat-parts.ts";
import { announcePosts } from "../../../../shared/chat/service/chat-events.ts";
import { startJobLoop } from "../../../../shared/chat/service/job-loop.ts";
import { LEASE_MS } from "../../../../shared/chat/service/job-store.ts";
import { sqlMentionStore } from "../../../../shared/chat/service/mention-store.ts";
import { sqlAccountStore } from "../../../../shared/chat/service/sql-account-store.ts";
import { createOutbox } from "../../../../solutions/09-staying-connected/outbox.ts";
import { createBus } from "../../../../solutions/13-events-and-jobs/bus.ts";
import { eventsAndJobs } from "../../../../solutions/13-events-and-jobs/on-server.ts";
import { runJob } from "../../../../solutions/13-events-and-jobs/worker.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { chatOn, draft, HOUR, onFakeClock, pass } from "../../../support/crashing-chat.ts";

const { measure, run } = casesOfStep(13);

onFakeClock();

const seconds = () => Math.floor(Date.now() / 1000);
/** Code that awaits this goes no further, and runs no `catch` or `finally`, as in a crash. */
const frozen = () => new Promise(() => {});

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

measure("down-when-due", { job: ["job"], both: ["timer", "job"], neither: [] }, async (context) => {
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
});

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
])("in this step's chat, a crash %s leaves both or neither", async ([, arrange, left], context) => {
  const first = await withMentions(await chatOn(context));
  await new Promise((reached) => {
    arrange(first, () => frozen(reached()));
    first.send(draft("Lunch, @Ben?"));
  });
  // The frozen transaction never gives its connection back, and closing would wait for that.
  first.database.close = () => {};
  const next = await withMentions(await first.crash());
  expect([await next.count(), await next.tellsBen()]).toEqual(left);
});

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
