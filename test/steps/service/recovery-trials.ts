// What step 9's checks do with backoff.ts and outbox.ts.
import { createBackoff } from "learner/backoff.ts";
import { createOutbox } from "learner/outbox.ts";
import { CallError, type ErrorCode } from "../../../shared/chat/calls/call-error.ts";
import { MAX_WAITING, RETRY_MS, STEADY_MS } from "../../../shared/chat/client/staying-connected.ts";
import { inPage, overPlainHttp, pass, steady } from "./surroundings.ts";
import { follow, followOrThrow, serveTrials } from "./trial-server.ts";

const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);

/** The waits after sockets that stayed open for these times. `null` is one that never opened. */
async function waitsAfter(...lives: (number | null)[]): Promise<number[]> {
  const backoff = createBackoff();
  const waits: number[] = [];
  for (const life of lives) {
    if (life !== null) backoff.opened();
    await pass(life ?? 0);
    waits.push(backoff.closed());
    await pass(Math.min(waits.at(-1) || 0, 30_000));
  }
  return waits;
}

/** The learner's outbox, with a server that answers only when the trial says so. */
function outboxOnTrial() {
  const tries = [];
  const outbox = createOutbox(
    (letter) => new Promise((resolve, reject) => tries.push({ ...letter, resolve, reject })),
  );
  return {
    tries,
    tried: () => `tried: ${tries.map(({ message }) => message).join(", ") || "nothing"}`,
    send: (message: string) => follow(outbox.send({ user: "Ana", message, room: "lobby" })),
    async store() {
      await pass();
      tries.at(-1)?.resolve(`stored ${tries.at(-1).message}`);
      await pass();
    },
    async fail(code: ErrorCode) {
      await pass();
      tries.at(-1)?.reject(new CallError(code, "No."));
      await pass();
    },
  };
}

const trials = {
  failures() {
    const backoff = createBackoff();
    return { waits: times(100, () => backoff.closed()), another: createBackoff().closed() };
  },

  crowd() {
    const pages = times(200, createBackoff);
    const rounds = times(10, () => pages.map((page) => page.closed()));
    return { first: rounds[0], tenth: rounds[9] };
  },

  steady: () => waitsAfter(null, null, null, null, STEADY_MS + 100, null, null, null, null),

  flapping: () => waitsAfter(...times(5, () => STEADY_MS - 100)),

  async retry() {
    const { tries, send, store, fail } = outboxOnTrial();
    const outcome = send("A");
    const codes: ErrorCode[] = ["closed", "timeout", "rate-limited", "unavailable"];
    let tooSoon = false;
    for (let failures = 1; failures <= 40; failures++) {
      const code = codes[(failures - 1) % codes.length];
      await fail(code);
      await pass(RETRY_MS - 50);
      tooSoon ||= tries.length > failures;
      await pass(100);
      if (tries.length <= failures) {
        return { gaveUp: `No new try after error ${failures}, "${code}". send() ${outcome()}.` };
      }
    }
    await store();
    const letters = tries.map(({ user, message, room, key }) => ({ user, message, room, key }));
    return { tooSoon, letters, outcome: `send() ${outcome()}` };
  },

  async sameText() {
    const pages = [outboxOnTrial(), outboxOnTrial()];
    for (const { send } of pages) times(2, () => send("Yes"));
    await pass();
    const begun = pages.filter(({ tries }) => tries.length > 0).length;
    for (const { store } of [...pages, ...pages]) await store();
    return { begun, keys: pages.flatMap(({ tries }) => tries.map(({ key }) => key)) };
  },

  async order() {
    const { tried, send, store, fail } = outboxOnTrial();
    const outcomes = [send("A"), send("B")];
    await fail("closed");
    outcomes.push(send("C"));
    await pass(RETRY_MS + 50);
    for (const _ of outcomes) await store();
    return { tried: tried(), outcomes: outcomes.map((outcome) => outcome()) };
  },

  async refusal() {
    const { tries, tried, send, store, fail } = outboxOnTrial();
    const [first, second] = [send("A"), send("B")];
    await fail("invalid-params");
    await pass(RETRY_MS + 50);
    if (tries.at(-1)?.message === "B") await store();
    return [tried(), `A ${first()}`, `B ${second()}`];
  },

  async again() {
    const { tried, send, store } = outboxOnTrial();
    send("A");
    await store();
    await pass(RETRY_MS);
    send("B");
    await store();
    return tried();
  },

  async full() {
    const { send, store, fail } = outboxOnTrial();
    const stateOfNew = async () => {
      const outcome = followOrThrow(() => send("B"));
      await pass();
      return outcome().replace(/^rejects.*/s, "rejects");
    };
    const last = times(MAX_WAITING, () => send("A")).at(-1);
    await pass();
    const extra = `one more ${await stateOfNew()}`;
    const atLimit = [`message ${MAX_WAITING} ${last()}`, extra];
    await store();
    const later = [`after one is stored, a new one ${await stateOfNew()}`];
    await fail("invalid-params");
    later.push(`after one is refused, a new one ${await stateOfNew()}`);
    return { atLimit, later };
  },

  plainHttp: () =>
    overPlainHttp(async () => {
      const { tries, send } = outboxOnTrial();
      const outcome = send("A");
      await pass();
      return tries.length > 0 ? "the message is tried" : `send() ${outcome()}`;
    }),
};

serveTrials(trials, steady, inPage);
