import { createOutbox } from "#learner/09-staying-connected/outbox.ts";
import {
  CallError,
  type ErrorCode,
  isTemporary,
} from "../../../../shared/chat/calls/call-error.ts";
import { type Letter, RETRY_MS } from "../../../../shared/chat/client/staying-connected.ts";
import {
  clock,
  expectSeen,
  expectThat,
  follow,
  pass,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

/** The learner's outbox, with a server that answers only when the trial says so. */
export function watchedOutbox() {
  const tries: Letter[] = [];
  const open: { message: string; resolve(stored: string): void; reject(error: Error): void }[] = [];
  const signs = { overlaps: false, repeats: false, lateMs: 0 };
  const [sentAt, ended] = [new Map<string, number>(), new Set<string>()];
  let endedAt = clock.now;

  const outbox = createOutbox((letter) => {
    const { message } = Object(letter);
    signs.overlaps ||= open.length > 0;
    signs.repeats ||= ended.has(message);
    const since = sentAt.get(message);
    if (since !== undefined && tries.at(-1)?.message !== message) {
      signs.lateMs ||= clock.now - Math.max(since, endedAt);
    }
    tries.push({ ...letter });
    return new Promise((resolve, reject) => open.push({ message, resolve, reject }));
  });

  /** Ends the oldest try. One that begins late is waited for, so that it can be told as late. */
  async function answer(error?: Error): Promise<void> {
    await pass();
    if (open.length === 0) await pass(5 * RETRY_MS);
    const { message, resolve, reject } = open.shift() ?? {};
    if (message && !isTemporary(error)) ended.add(message);
    endedAt = clock.now;
    if (error) reject?.(error);
    else resolve?.(`stored ${message}`);
    await pass();
  }

  function promiseFor(message: string): Promise<unknown> {
    sentAt.set(message, clock.now);
    return outbox.send({ user: "Ana", message, room: "cats" });
  }

  /** `ifStuck` is the mistake of an outbox that stops, or that tries an ended message again. */
  function expectTried(wanted: string[], ifStuck?: string): void {
    const tried = tries.map(({ message }) => `${message}`);
    const overlap = signs.overlaps ? ". One try began before another had ended." : "";
    const stops = tried.length < wanted.length && tried.every((each, i) => each === wanted[i]);
    expectSeen(`tried: ${tried.join(", ") || "nothing"}${overlap}`, `tried: ${wanted.join(", ")}`, {
      "outbox-out-of-order": signs.overlaps || `${tried.toSorted()}` === `${wanted}`,
      ...(ifStuck && { [ifStuck]: signs.repeats || stops }),
      "ended-message-sent-again": signs.repeats,
      "outbox-stalls": stops,
    });
    const got = `A message waited ${signs.lateMs} ms, with none before it.`;
    expectThat(signs.lateMs === 0, "next-message-late", "no wait before a first try", got);
  }

  return {
    tries,
    signs,
    promiseFor,
    expectTried,
    send: (message: string) => follow(promiseFor(message)),
    store: () => answer(),
    fail: (why: ErrorCode | Error) =>
      answer(why instanceof Error ? why : new CallError(why, "No.")),
  };
}
