// A server that calls step 13's pieces by themselves, and tells what they did.

import { createBus } from "learner/bus.ts";
import { addEffects } from "learner/effects.ts";
import { runJob } from "learner/worker.ts";
import { LEASE_MS } from "../../../shared/chat/service/job-store.ts";
import { namesIn } from "../../../shared/chat/service/mentions.ts";
import { clock } from "./surroundings.ts";
import { aMoment, ending, forgiveUnawaited, serveTrials } from "./trial-server.ts";

/** A job as a claim gives it. */
const claimed = ({ attempts = 1, ...job }) => ({
  id: "job-1",
  attempts,
  runAt: Date.now() + attempts * LEASE_MS,
  error: null,
  ...job,
});

/** A function that writes in `log` what it is told to, and fails as it is told to. */
const actor = (log: string[], name: string, does?: string) => (given) => {
  log.push(`${name} is called${typeof given === "string" ? ` with ${given}` : ""}`);
  if (does === "throws") throw new Error(`${name} is broken`);
  if (does !== "waits" && does !== "rejects") return undefined;
  return aMoment().then(() => {
    if (does === "rejects") throw new Error(`${name} is broken`);
    log.push(`${name} ends`);
  });
};

forgiveUnawaited();
serveTrials({
  /** Gives one log for each of `emits`. */
  async bus({ listeners, emits }) {
    const log = [];
    const bus = createBus((error) => log.push(`report: ${error?.message}`));
    for (const { name, on = "posted", order, does } of listeners) {
      const act = actor(log, name, does);
      const leave = bus.on(
        on,
        (event) => (does === "leaves" ? [act(event), leave(), leave()] : act(event)),
        order,
      );
    }
    const logs = [];
    for (const name of emits) {
      const { error } = await ending(() => bus.emit(name, "Hi"));
      logs.push([...log.splice(0), ...(error ? ["emit throws"] : [])]);
    }
    return logs;
  },

  async job({ attempts, does, kind = "mail" }) {
    const [log, reasons] = [[], []];
    const job = claimed({ kind, data: null, attempts });
    let fault: string | undefined;
    let writing = 0;
    const settle = async (given, entry: string, reason?: unknown) => {
      reasons.push(reason);
      log.push(entry);
      if (given?.id !== job.id) fault = `It is given ${JSON.stringify(given)}, not the job.`;
      writing++;
      await aMoment();
      writing--;
    };
    const jobs = {
      finish: (given) => settle(given, "finish"),
      retry: (given, runAt, reason) => settle(given, `retry in ${runAt - Date.now()} ms`, reason),
      giveUp: (given, reason) => settle(given, "giveUp", reason),
    };
    const act = actor(log, "the handler", does);
    function handler(given) {
      clock.setSystemTime(Date.now() + 3000);
      return act(given?.id === job.id ? "the job" : "something else");
    }
    const handlers = new Map([["mail", handler]]);
    const { error } = await ending(() => runJob(job, handlers, jobs));
    if (error) log.push("runJob throws");
    if (writing > 0) fault ??= "runJob ends before that call has ended.";
    await aMoment();
    return { log, fault, reason: typeof reasons[0] === "string" ? reasons[0] : null };
  },

  /**
   * Posts `messages`, and runs `runs` and the added jobs: with `restarts`, each in a new server.
   * The first `broken` calls of a tool fail.
   */
  async effects({ messages = [], runs = [], broken = 0, restarts }) {
    const [added, calls] = [[], []];
    const tool =
      (name: string) =>
      async (...given) => {
        await aMoment();
        if (broken-- > 0) throw new Error(`${name} is broken`);
        calls.push({ name, given });
      };
    const dropped = [];
    async function add(job) {
      await aMoment();
      const isKnown = job.id !== undefined && added.some(({ id }) => id === job.id);
      (isKnown ? dropped : added).push(JSON.parse(JSON.stringify(job)));
      return true;
    }
    const tools = {
      jobs: { add },
      namesIn,
      tellMentioned: tool("tellMentioned"),
      send: tool("send"),
    };
    function startServer() {
      const [listeners, handlers] = [[], new Map()];
      const on = (name, listener) => name === "message-posted" && listeners.push(listener);
      addEffects({ ...tools, bus: { on }, handlers });
      return { listeners, handlers };
    }

    const server = startServer();
    for (const [i, message] of messages.entries()) {
      const posted = { id: `message-${i + 1}`, room: "lobby", user: "Ana", message };
      for (const listener of server.listeners) await ending(() => listener(posted));
    }
    const [queued, early] = [[...added], calls.splice(0)];

    const failures = [];
    for (const job of [...runs, ...queued]) {
      const { handlers } = restarts ? startServer() : server;
      failures.push((await ending(() => handlers.get(job.kind)?.(claimed(job)))).error ?? null);
    }
    await aMoment();
    return { queued, dropped, early, calls, failures };
  },
});
