// What step 9's checks do with backoff.ts and outbox.ts.
import { createBackoff } from "#learner/09-staying-connected/backoff.ts";
import { createOutbox } from "#learner/09-staying-connected/outbox.ts";
import {
  CallError,
  type ErrorCode,
  isTemporary,
} from "../../../../shared/chat/calls/call-error.ts";
import {
  type Letter,
  MAX_WAITING,
  RETRY_MS,
  STEADY_MS,
} from "../../../../shared/chat/client/staying-connected.ts";
import {
  clock,
  inPage,
  overPlainHttp,
  pass,
  steady,
} from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import {
  follow,
  followOrThrow,
  serveTrials,
  unawaitedAsSlip,
  wasDropped,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";
import type { Course, Spread } from "./recovery-causes.ts";

const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);

/** The waits after sockets that stayed open for these times. `null` is one that never opened. */
async function waitsAfter(...lives: (number | null)[]): Promise<number[]> {
  const backoff = createBackoff();
  const waits: number[] = [];
  // A socket's life counts from when it opened, and not from when the page did.
  await pass(2 * STEADY_MS);
  for (const life of lives) {
    if (life !== null) backoff.opened();
    await pass(life ?? 0);
    waits.push(backoff.closed());
    await pass(Math.min(waits.at(-1) || 0, 30_000));
  }
  return waits;
}

/** The least and the most of each round's waits, for 200 pages that fail together. */
function crowdOf(rounds: number): (Spread & { together: number })[] {
  const pages = times(200, createBackoff);
  return times(rounds, () => {
    const waits = pages.map((page) => page.closed());
    const counts = new Map<number, number>();
    for (const ms of waits) counts.set(ms, (counts.get(ms) ?? 0) + 1);
    const together = Math.max(...counts.values());
    return { least: Math.min(...waits), most: Math.max(...waits), together };
  });
}

/** The learner's outbox, with a server that answers only when the trial says so. */
function outboxOnTrial() {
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

  return {
    tries,
    promiseFor,
    course: (): Course => ({ ...signs, tried: tries.map(({ message }) => `${message}`) }),
    send: (message: string) => follow(promiseFor(message)),
    store: () => answer(),
    fail: (why: ErrorCode | Error) =>
      answer(why instanceof Error ? why : new CallError(why, "No.")),
  };
}

/** What becomes of one message whose first try fails. */
async function afterError(why: ErrorCode | Error) {
  const { tries, send, fail } = outboxOnTrial();
  const outcome = send("A");
  await fail(why);
  await pass(2 * RETRY_MS);
  return { tries: tries.length, outcome: outcome() };
}

const trials = {
  async failures() {
    const [backoff, other] = [createBackoff(), createBackoff()];
    // From 2 ** 1024 on, a number is Infinity.
    const waits = times(1100, () => backoff.closed());
    const another = other.closed();
    return { waits, another, crowd: crowdOf(7), afterOpening: await waitsAfter(0, 0, 0, 0) };
  },

  crowd: () => crowdOf(10),

  steady() {
    const four = times(4, () => null);
    return waitsAfter(...four, STEADY_MS + 100, ...four, 60_000, 100, null);
  },

  flapping: () => waitsAfter(...times(5, () => STEADY_MS - 100)),

  async retry() {
    const { tries, course, send, store, fail } = outboxOnTrial();
    const outcome = send("A");
    const codes: ErrorCode[] = ["closed", "timeout", "rate-limited", "unavailable"];
    let tooSoon = false;
    for (let failures = 1; failures <= 40; failures++) {
      const code = codes[(failures - 1) % codes.length];
      await fail(code);
      if (tries.length === 0) return { unsent: outcome() };
      await pass(RETRY_MS - 50);
      tooSoon ||= tries.length > failures;
      await pass(100);
      if (tries.length <= failures) {
        await pass(60_000);
        const isLate = tries.length > failures;
        return { gaveUp: { failures, code, isLate, outcome: outcome() } };
      }
    }
    await store();
    const letters = tries.map(({ user, message, room, key }) => ({ user, message, room, key }));
    return { tooSoon, letters, course: course(), outcome: `send() ${outcome()}` };
  },

  refused: () => afterError("invalid-params"),
  broken: () => afterError(new Error("Broken.")),

  async sameText() {
    const pages = [outboxOnTrial(), outboxOnTrial()];
    for (const { send } of pages) times(2, () => send("Yes"));
    await pass(5 * RETRY_MS);
    const begun = pages.filter(({ tries }) => tries.length > 0).length;
    for (const { store } of [...pages, ...pages]) await store();
    return { begun, keys: pages.flatMap(({ tries }) => tries.map(({ key }) => key)) };
  },

  /** A page that is loaded later. It has another time and other luck, and its counters are new. */
  async reloaded() {
    await pass(60_000);
    times(1000, Math.random);
    const { tries, send, store } = outboxOnTrial();
    send("Yes");
    await store();
    return { key: tries[0]?.key };
  },

  async order() {
    const { tries, course, send, store, fail } = outboxOnTrial();
    const outcomes = [send("A"), send("B")];
    await fail("closed");
    outcomes.push(send("C"));
    await pass(RETRY_MS + 50);
    await store();
    await fail("timeout");
    await pass(RETRY_MS + 50);
    await store();
    await store();
    const keys = tries.map(({ key }) => key);
    return { course: course(), keys, outcomes: outcomes.map((outcome) => outcome()) };
  },

  async refusal() {
    const { course, send, store, fail } = outboxOnTrial();
    const outcomes = [send("A"), send("B"), send("C")];
    await fail("invalid-params");
    await store();
    await fail(new Error("Broken."));
    outcomes.push(send("D"));
    await store();
    return {
      course: course(),
      outcomes: outcomes.map((outcome, i) => `${"ABCD"[i]} ${outcome()}`),
    };
  },

  async again() {
    const { course, promiseFor, send, store } = outboxOnTrial();
    send("A");
    await store();
    await pass(RETRY_MS);
    follow(Promise.resolve(promiseFor("B")).then(() => promiseFor("C")));
    await store();
    await store();
    return course();
  },

  async full() {
    const { promiseFor, send, store, fail } = outboxOnTrial();
    async function stateOfNew(): Promise<string> {
      let reason: unknown;
      const outcome = followOrThrow(() => {
        const promise = promiseFor("B");
        Promise.resolve(promise).catch((error) => (reason = error));
        return follow(promise);
      });
      await pass();
      if (wasDropped(outcome())) return "still waits, and another promise rejects";
      return reason instanceof Error ? "rejects with an Error" : outcome();
    }
    const last = times(MAX_WAITING, () => send("A"))[MAX_WAITING - 1];
    const extra = await stateOfNew();
    if (extra !== "rejects with an Error") return { last: last(), extra };
    const afterExtra = await stateOfNew();
    await fail("closed");
    const whileRetrying = await stateOfNew();
    await store();
    const stored = [await stateOfNew(), await stateOfNew()];
    await fail("invalid-params");
    const refused = [await stateOfNew(), await stateOfNew()];
    return { last: last(), extra, afterExtra, whileRetrying, later: { stored, refused } };
  },

  plainHttp: () =>
    overPlainHttp(async () => {
      const { tries, send } = outboxOnTrial();
      const outcome = send("A");
      await pass();
      return tries.length > 0 ? "the message is tried" : `send() ${outcome()}`;
    }),
};

export type RecoveryTrials = typeof trials;
serveTrials(trials, steady, inPage, unawaitedAsSlip);
