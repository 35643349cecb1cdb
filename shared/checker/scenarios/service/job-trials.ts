// A server that calls step 13's pieces by themselves, and tells what they did.
import { inspect } from "node:util";
import { createBus } from "learner/bus.ts";
import { addEffects } from "learner/effects.ts";
import { runJob } from "learner/worker.ts";
import { type Job, LEASE_MS } from "../../../chat/service/job-store.ts";
import { namesIn } from "../../../chat/service/mentions.ts";
import { clock, endOfTurn } from "./surroundings.ts";
import { aMoment, ending, forgiveUnawaited, serveTrials } from "./trial-server.ts";

/** A job as a claim gives it. */
const claimed = ({ attempts = 1, ...job }) =>
  ({
    id: "job-1",
    ...job,
    attempts,
    runAt: Date.now() + LEASE_MS,
    error: attempts > 1 ? "It failed before." : null,
  }) as Job;

/** A value as a failure shows it. */
const shown = (value: unknown): string =>
  value instanceof Error ? `an Error object` : inspect(value, { breakLength: Infinity });

/** A function that writes in `log` what it is given, and waits or fails as it is told to. */
const actor =
  (log: string[], name: string, does = "") =>
  (given: unknown) => {
    log.push(`${name} is called with ${typeof given === "string" ? given : shown(given)}`);
    const error = does.includes("text") ? `${name} is broken` : new Error(`${name} is broken`);
    if (does.startsWith("throws")) throw error;
    if (!does) return undefined;
    return aMoment().then(() => {
      if (does.startsWith("rejects")) throw error;
      log.push(`${name} ends`);
    });
  };

forgiveUnawaited();
serveTrials({
  /**
   * Plays `script`. A line adds a listener (`on`), calls its function for leaving (`leave`), or
   * emits some events at once (`emit`). Gives one log for each line that emits.
   */
  async bus({ script }) {
    const [log, logs, leavers, listeners] = [[], [], {}, {}];
    const bus = createBus((error) => void log.push(`report: ${error?.message ?? error}`));
    for (const { on, to = "posted", order, does, removes = [], sameAs, leave, emit } of script) {
      if (on) {
        const act = actor(log, on, does);
        listeners[on] = (event) => {
          for (const name of removes) leavers[name]();
          return act(event);
        };
        leavers[on] = bus.on(to, listeners[sameAs ?? on], order);
        if (typeof leavers[on] !== "function") return { onGives: shown(leavers[on]) };
      } else if (leave) leavers[leave]();
      else {
        const ends = await Promise.all(emit.map((event) => ending(() => bus.emit(to, event))));
        log.push(ends.some(({ error }) => error !== undefined) ? "emit throws" : "emit ends");
        await endOfTurn();
        logs.push(log.splice(0));
      }
    }
    return { logs };
  },

  async job({ attempts, does, kind = "mail" }) {
    const [log, reasons] = [[], []];
    const job = claimed({ kind, data: { to: "Ben" }, attempts });
    const isTheJob = (given): boolean => given?.id === "job-1" && given.attempts === attempts;
    let fault: string | undefined;
    let writing = 0;
    const settle = async (given, entry: string, reason?: unknown) => {
      reasons.push(typeof reason === "string" ? { text: reason } : { other: shown(reason) });
      log.push(entry);
      // The store knows a claim by its id and its attempt.
      if (!isTheJob(given)) fault = `It is given ${shown(given)}, not the job as it came.`;
      writing++;
      await aMoment();
      writing--;
    };
    function when(runAt): string {
      if (!Number.isFinite(Number(runAt))) return `at ${shown(runAt)}, which is not a time`;
      const pause = runAt - Date.now();
      return pause < -1e12 ? `at ${runAt}, which is in 1970` : `in ${pause} ms`;
    }
    const jobs = {
      finish: (given) => settle(given, "finish"),
      retry: (given, runAt, reason) => settle(given, `retry ${when(runAt)}`, reason),
      giveUp: (given, reason) => settle(given, "giveUp", reason),
    };
    const act = actor(log, "the handler", does);
    function handler(given) {
      clock.setSystemTime(Date.now() + 3000);
      return act(isTheJob(given) && given.data?.to === "Ben" ? "the job" : shown(given));
    }
    const other = actor(log, "the handler of another kind");
    const handlers = new Map(Object.entries({ print: other, mail: handler, ring: other }));
    const { error } = await ending(() => runJob(job, handlers, jobs));
    if (writing > 0) fault ??= "runJob ends before that call has ended.";
    if (error !== undefined) log.push("runJob throws");
    await endOfTurn();
    return { log, fault, reason: reasons[0] ?? {} };
  },

  /** Posts `messages`, and then runs each of `runs`. The work fails in a run that is `broken`. */
  async effects({ messages = [], runs = [] }) {
    const [added, dropped, calls] = [[], [], []];
    let [isBroken, adding, isUnawaited] = [false, 0, false];
    const tool =
      (name: string) =>
      async (...given) => {
        calls.push({ name, given: given.map((value) => ({ value, shown: shown(value) })) });
        const fails = isBroken;
        await aMoment();
        if (fails) throw new Error(`${name} is broken`);
      };
    async function add(given) {
      const { id = `job-${added.length + 1}`, kind, data = null } = Object(given);
      const isKnown = added.some((job) => job.id === id);
      (isKnown ? dropped : added).push(JSON.parse(JSON.stringify({ id, kind, data })));
      adding++;
      await aMoment();
      adding--;
      return true;
    }
    const [listeners, handlers] = [[], new Map()];
    function on(name, listener) {
      if (name === "message-posted") listeners.push(listener);
      return () => {};
    }
    const [tellMentioned, send] = [tool("tellMentioned"), tool("send")];
    addEffects({ jobs: { add }, namesIn, tellMentioned, send, bus: { on }, handlers });

    for (const [i, message] of messages.entries()) {
      const about = { room: "lobby", user: "Ana", authorId: "ana", likes: 0, dislikes: 0 };
      const sentAt = new Date().toISOString();
      const posted = { id: `message-${i + 1}`, position: 70 + i, message, sentAt, ...about };
      for (const listener of listeners) await listener(posted);
      isUnawaited ||= adding > 0;
    }
    await endOfTurn();
    const early = calls.splice(0);

    const ran = [];
    for (const { broken = false, ...job } of runs) {
      isBroken = broken;
      clock.setSystemTime(Date.now() + LEASE_MS);
      const handler = handlers.get(job.kind);
      const { error } = await ending(() => handler?.(claimed(job)));
      await endOfTurn();
      ran.push({ hasHandler: Boolean(handler), error, calls: calls.splice(0) });
    }
    return { listeners: listeners.length, added, dropped, isUnawaited, early, ran };
  },
});
