import { type Edits, editsOf } from "../../../support/edits.ts";

const [bus, worker, effects] = ["bus.ts", "worker.ts", "effects.ts"].map(editsOf);

export default [
  bus(
    [
      "order = 0) {",
      "order = 0) { const entry = { listener, order };\n(listeners[name] ??= []).push(entry);",
    ],
    [
      "(name, event) {",
      "(name, event) { for (const { listener } of listeners[name] ?? []) listener(event);",
    ],
  ),
  bus(
    [".push(entry);", ".push(entry);\nlisteners[name].sort((a, b) => a.order - b.order);"],
    ["listener(event);", "await listener(event);"],
  ),
  bus([
    "await listener(event);",
    "try { await listener(event); } catch (error) { report(error); }",
  ]),
  bus([
    "return () => {",
    "return () => { listeners[name] = listeners[name].filter((each) => each !== entry);",
  ]),
  worker([
    "Promise<void> {",
    `Promise<void> {
      const handler = handlers.get(job.kind);
      if (handler) await handler(job);
      await jobs.finish(job);`,
  ]),
  worker([
    "if (handler) await handler(job);",
    `try {
      if (handler) await handler(job);
    } catch (error) {
      if (job.attempts >= MAX_ATTEMPTS) return jobs.giveUp(job, String(error));
      return jobs.retry(job, Date.now() + FIRST_PAUSE_MS * 2 ** (job.attempts - 1), String(error));
    }`,
  ]),
  worker(["if (handler) ", 'if (!handler) return jobs.giveUp(job, "It has no handler.");\n']),
  worker([
    "const handler",
    'if (job.attempts > MAX_ATTEMPTS) return jobs.giveUp(job, "It crashed.");\nconst handler',
  ]),
  effects([
    "= tools;",
    `= tools;
    bus.on("message-posted", async ({ id, message }) => {
      if (namesIn(message).length > 0) await jobs.add({ kind: "mention", data: id });
    });
    handlers.set("mention", (job) => tellMentioned(job.data));`,
  ]),
  effects(["= tools;", '= tools;\nhandlers.set("send-later", (job) => send(job.data, job.id));']),
] satisfies Edits[];
