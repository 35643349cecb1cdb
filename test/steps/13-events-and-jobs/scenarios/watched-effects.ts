import { addEffects } from "#learner/13-events-and-jobs/effects.ts";
import type { Message } from "../../../../shared/chat/calls/messages.ts";
import type { EffectTools } from "../../../../shared/chat/service/chat-events.ts";
import type { Listener } from "../../../../shared/chat/service/events.ts";
import { type Handlers, LEASE_MS } from "../../../../shared/chat/service/job-store.ts";
import { namesIn } from "../../../../shared/chat/service/mentions.ts";
import {
  aMoment,
  clock,
  ending,
  endOfTurn,
  expectThat,
  failWith,
  inWords,
  isSame,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type AddedJob, claimed, shown } from "./stand-ins.ts";

export const DATA = { accountId: "ana", room: "lobby", message: "Soup at noon! ".repeat(8) };

export interface ToolCall {
  name: string;
  given: unknown[];
}

export function callsInWords(calls: ToolCall[]): string {
  const one = (value: unknown): string =>
    isSame(value, DATA) ? "the job's data" : shown(value).replace(/^(.{60}).+/s, "$1…");
  return inWords(calls.map(({ name, given }) => `${name}(${given.map(one).join(", ")})`));
}

/** The learner's effects, with a store and a bus that have only what an effect has any use for. */
export function watchedEffects(tried: string) {
  trying(tried);
  const [added, dropped, calls]: [AddedJob[], AddedJob[], ToolCall[]] = [[], [], []];
  let [isBroken, adding] = [false, 0];
  async function use(name: string, ...given: unknown[]): Promise<void> {
    calls.push({ name, given });
    const fails = isBroken;
    await aMoment();
    if (fails) throw new Error(`${name} is broken`);
  }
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
  const [tellMentioned, send] = [use.bind(null, "tellMentioned"), use.bind(null, "send")];
  const tools = { jobs: { add }, namesIn, tellMentioned, send, bus: { on }, handlers };
  addEffects(tools as EffectTools);

  /** Says whether a listener ended while `jobs.add` was still at work. */
  async function post(messages: string[]): Promise<boolean> {
    let isUnawaited = false;
    for (const [i, message] of messages.entries()) {
      const about = { room: "lobby", user: "Ana", authorId: "ana", likes: 0, dislikes: 0 };
      const sentAt = new Date().toISOString();
      const posted = { id: `message-${i + 1}`, position: 70 + i, message, sentAt, ...about };
      for (const listener of listeners) await listener(posted);
      isUnawaited ||= adding > 0;
    }
    await endOfTurn();
    return isUnawaited;
  }

  /** Posts messages that must each leave a job. Gives the jobs. */
  async function jobsFor(messages: string[]): Promise<AddedJob[]> {
    const isUnawaited = await post(messages);
    const got = [
      listeners.length === 0 && 'Nothing listens to "message-posted".',
      isUnawaited && "The listener ends while jobs.add is still at work.",
      calls.length > 0 && `The listener itself calls ${callsInWords(calls)}.`,
      added.length + dropped.length < messages.length && "A message leaves no job.",
    ].find(Boolean);
    if (got) failWith("mention-not-queued", "a job, which is stored before the listener ends", got);
    const twice = `jobs.add is given the id "${dropped[0]?.id}" twice.`;
    expectThat(added.length >= messages.length, "jobs-share-id", "a job for each message", twice);
    for (const { kind } of added) {
      expectThat(kind === "mention", null, 'a job of the kind "mention"', `Its kind is ${kind}.`);
    }
    return [...added];
  }

  /** Runs a job's handler. The work fails in a run that is `broken`. */
  async function run(job: AddedJob, attempts = 1, broken = false) {
    [isBroken, calls.length] = [broken, 0];
    clock.setSystemTime(Date.now() + LEASE_MS);
    const handler = handlers.get(job.kind);
    const { error } = await ending(() => handler?.(claimed(job, attempts)));
    await endOfTurn();
    return { hasHandler: Boolean(handler), error, calls: calls.splice(0) };
  }
  return { added, post, jobsFor, run };
}

export type Effects = ReturnType<typeof watchedEffects>;
export type Ran = Awaited<ReturnType<Effects["run"]>>;
