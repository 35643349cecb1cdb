// A server that calls step 13's pieces by themselves, and tells what they did.
import { inspect } from "node:util";
import { createBus } from "#learner/13-events-and-jobs/bus.ts";
import { addEffects } from "#learner/13-events-and-jobs/effects.ts";
import { runJob } from "#learner/13-events-and-jobs/worker.ts";
import type { Message } from "../../../../shared/chat/calls/messages.ts";
import type { EffectTools } from "../../../../shared/chat/service/chat-events.ts";
import type { Listener } from "../../../../shared/chat/service/events.ts";
import {
  type Handlers,
  type Job,
  type JobStore,
  LEASE_MS,
} from "../../../../shared/chat/service/job-store.ts";
import { namesIn } from "../../../../shared/chat/service/mentions.ts";
import { clock, endOfTurn } from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import {
  aMoment,
  ending,
  forgiveUnawaited,
  serveTrials,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";

/** Adds a listener (`on`), calls its function for leaving (`leave`), or emits events at once. */
export interface BusAction {
  on?: string;
  leave?: string;
  emit?: string[];
  /** The event's name. */
  to?: string;
  order?: number;
  does?: string;
  /** The listeners that this one makes leave when it is called. */
  removes?: string[];
  /** The listener whose function this one shares. */
  sameAs?: string;
}

interface JobPlan {
  attempts: number;
  does?: string;
  kind?: string;
  /** The store's reply to `finish` is lost, so that call rejects. */
  finishFails?: boolean;
}

/** A job to run. The work fails in a run that is `broken`. */
export type JobRun = Pick<Job, "id" | "kind" | "data"> & { attempts?: number; broken?: boolean };

export interface EffectsPlan {
  messages?: string[];
  runs?: JobRun[];
}

export interface Call {
  name: string;
  given: { value?: unknown; shown: string }[];
}

/** What one run of a job's handler did. */
export interface HandlerRun {
  hasHandler: boolean;
  error?: string;
  calls: Call[];
}

/** A job as a claim gives it. */
const claimed = ({ attempts = 1, ...job }: JobRun): Job => ({
  ...job,
  attempts,
  runAt: Date.now() + LEASE_MS,
  error: attempts > 1 ? "It failed before." : null,
});

/** A value as a failure shows it. */
const shown = (value: unknown): string =>
  value instanceof Error ? `an Error object` : inspect(value, { breakLength: Infinity });

/** A function that writes in `log` what it is given, and waits or fails as it is told to. */
const actor =
  (log: string[], name: string, does = "") =>
  (given: unknown): Promise<void> | undefined => {
    log.push(`${name} is called with ${typeof given === "string" ? given : shown(given)}`);
    const broken = does.includes("text") ? `${name} is broken` : new Error(`${name} is broken`);
    const error = does.includes("undefined") ? undefined : broken;
    if (does.startsWith("throws")) throw error;
    if (!does) return undefined;
    return aMoment().then(() => {
      if (does.startsWith("rejects")) throw error;
      log.push(`${name} ends`);
    });
  };

const trials = {
  /** Gives one log for each action that emits. */
  async bus({ script }: { script: BusAction[] }): Promise<{ logs: string[][]; onGives?: string }> {
    const [log, logs]: [string[], string[][]] = [[], []];
    const leavers: Record<string, () => void> = {};
    const listeners: Record<string, Listener<string>> = {};
    const bus = createBus<Record<string, string>>(
      (error) => void log.push(`report: ${Object(error).message ?? error}`),
    );
    for (const action of script) {
      const { on, to = "posted", order, does, removes = [], sameAs, leave, emit = [] } = action;
      if (on) {
        const act = actor(log, on, does);
        listeners[on] = (event) => {
          for (const name of removes) leavers[name]();
          return act(event);
        };
        leavers[on] = bus.on(to, listeners[sameAs ?? on], order);
        if (typeof leavers[on] !== "function") return { logs, onGives: shown(leavers[on]) };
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

  async job({ attempts, does, kind = "mail", finishFails }: JobPlan) {
    const log: string[] = [];
    /** What came with each call of the store. */
    const reasons: { text?: string; other?: string }[] = [];
    const job = claimed({ id: "job-1", kind, data: { to: "Ben" }, attempts });
    const isTheJob = (given?: Job): boolean => given?.id === "job-1" && given.attempts === attempts;
    let fault: string | undefined;
    let writing = 0;
    const settle = async (given: Job, entry: string, reason?: unknown): Promise<void> => {
      reasons.push(typeof reason === "string" ? { text: reason } : { other: shown(reason) });
      log.push(entry);
      // The store knows a claim by its id and its attempt.
      if (!isTheJob(given)) fault = `It is given ${shown(given)}, not the job as it came.`;
      writing++;
      await aMoment();
      writing--;
      if (finishFails && entry === "finish") throw new Error("The database did not answer.");
    };
    function when(runAt: number): string {
      if (!Number.isFinite(Number(runAt))) return `at ${shown(runAt)}, which is not a time`;
      const pause = runAt - Date.now();
      return pause < -1e12 ? `at ${runAt}, which is in 1970` : `in ${pause} ms`;
    }
    const jobs: Partial<JobStore> = {
      finish: (given) => settle(given, "finish"),
      retry: (given, runAt, reason) => settle(given, `retry ${when(runAt)}`, reason),
      giveUp: (given, reason) => settle(given, "giveUp", reason),
    };
    const act = actor(log, "the handler", does);
    function handler(given: Job): unknown {
      clock.setSystemTime(Date.now() + 3000);
      return act(isTheJob(given) && Object(given.data).to === "Ben" ? "the job" : shown(given));
    }
    const other = actor(log, "the handler of another kind");
    const handlers = new Map(Object.entries({ print: other, mail: handler, ring: other }));
    const { error } = await ending(() => runJob(job, handlers, jobs as JobStore));
    if (writing > 0) fault ??= "runJob ends before that call has ended.";
    if (error !== undefined) log.push("runJob throws");
    await endOfTurn();
    return { log, fault, reason: reasons[0] ?? {} };
  },

  /** Posts `messages`, and then runs each of `runs`. */
  async effects({ messages = [], runs = [] }: EffectsPlan) {
    const [added, dropped, calls]: [JobRun[], JobRun[], Call[]] = [[], [], []];
    let [isBroken, adding, isUnawaited] = [false, 0, false];
    const tool =
      (name: string) =>
      async (...given: unknown[]): Promise<void> => {
        calls.push({ name, given: given.map((value) => ({ value, shown: shown(value) })) });
        const fails = isBroken;
        await aMoment();
        if (fails) throw new Error(`${name} is broken`);
      };
    async function add(given: unknown): Promise<boolean> {
      const { id = `job-${added.length + 1}`, kind, data = null } = Object(given);
      const isKnown = added.some((job) => job.id === id);
      (isKnown ? dropped : added).push(JSON.parse(JSON.stringify({ id, kind, data })));
      adding++;
      await aMoment();
      adding--;
      return true;
    }
    const [listeners, handlers]: [Listener<Message>[], Handlers] = [[], new Map()];
    function on(name: string, listener: Listener<Message>): () => void {
      if (name === "message-posted") listeners.push(listener);
      return () => {};
    }
    const [tellMentioned, send] = [tool("tellMentioned"), tool("send")];
    // The store and the bus have only what an effect has any use for.
    const tools = { jobs: { add }, namesIn, tellMentioned, send, bus: { on }, handlers };
    addEffects(tools as EffectTools);

    for (const [i, message] of messages.entries()) {
      const about = { room: "lobby", user: "Ana", authorId: "ana", likes: 0, dislikes: 0 };
      const sentAt = new Date().toISOString();
      const posted = { id: `message-${i + 1}`, position: 70 + i, message, sentAt, ...about };
      for (const listener of listeners) await listener(posted);
      isUnawaited ||= adding > 0;
    }
    await endOfTurn();
    const early = calls.splice(0);

    const ran: HandlerRun[] = [];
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
};
export type JobTrials = typeof trials;

forgiveUnawaited();
serveTrials(trials);
