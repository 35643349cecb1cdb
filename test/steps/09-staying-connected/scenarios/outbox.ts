import type { ErrorCode } from "../../../../shared/chat/calls/call-error.ts";
import { MAX_WAITING, RETRY_MS } from "../../../../shared/chat/client/staying-connected.ts";
import {
  expectSeen,
  expectThat,
  failWith,
  follow,
  followOrThrow,
  isSame,
  orElse,
  overPlainHttp,
  pass,
  trying,
  wasDropped,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { watchedOutbox } from "./watched-outbox.ts";

const TEMPORARY: ErrorCode[] = ["closed", "timeout", "rate-limited", "unavailable"];
const [WAITS, REJECTS] = ["still waits", "rejects with an Error"];
const [REFUSED, BROKEN] = ['rejects with the code "invalid-params"', "rejects with Error: Broken."];

export async function retriesWithSameKey(): Promise<void> {
  trying('send() of "A". deliver rejects with a temporary error 40 times, and then works.');
  const { tries, signs, send, store, fail } = watchedOutbox();
  const outcome = send("A");
  for (let failures = 1; failures <= 40; failures++) {
    const code = TEMPORARY[(failures - 1) % TEMPORARY.length];
    await fail(code);
    if (tries.length === 0) {
      trying('send() of "A"');
      const isFull = outcome().startsWith("rejects");
      const cause = { "outbox-stalls": outcome() === WAITS, "outbox-full-too-soon": isFull };
      failWith(cause, "a call of deliver", `deliver is never called. send() ${outcome()}.`);
    }
    await pass(RETRY_MS - 50);
    const sooner = "The next try came sooner.";
    expectThat(tries.length <= failures, "retry-without-pause", "one second between tries", sooner);
    await pass(100);
    if (tries.length > failures) continue;
    await pass(60_000);
    const [expected, after] = ["a new try after one second", `After error ${failures}, "${code}"`];
    if (tries.length > failures)
      failWith("retry-too-late", expected, `${after}, the next try comes later.`);
    failWith("outbox-gives-up", expected, `${after}, none comes. send() ${outcome()}.`);
  }
  await store();

  const first = typeof tries[0].key === "string" && tries[0].key.trim() ? tries[0].key : "…";
  const letter = JSON.stringify({ user: "Ana", message: "A", room: "cats", key: first });
  for (const [i, { user, message, room, key }] of tries.entries()) {
    const seen = `try ${i + 1}: ${JSON.stringify({ user, message, room, key })}`;
    expectSeen(seen, `try ${i + 1}: ${letter}`, i === 0 ? "letter-incomplete" : "key-changes");
  }
  const expected = 'no try after "A" is stored';
  expectThat(!signs.repeats, "ended-message-sent-again", expected, "It is tried again.");
  expectSeen(`send() ${outcome()}`, 'send() gives "stored A"', "outbox-loses-result");
}

const passesOn = (what: string, error: ErrorCode | Error, wanted: string) => async () => {
  trying(`send() of "A". deliver rejects with ${what}.`);
  const { tries, send, fail } = watchedOutbox();
  const outcome = send("A");
  await fail(error);
  await pass(2 * RETRY_MS);
  expectSeen(`tries: ${tries.length}`, "tries: 1", { "refusal-mishandled": tries.length > 1 });
  expectSeen(`send() ${outcome()}`, `send() ${wanted}`, "refusal-not-passed-on");
};

export const passesOnRefusal = [
  passesOn('the code "invalid-params"', "invalid-params", REFUSED),
  passesOn("a plain Error", new Error("Broken."), BROKEN),
];

export async function sendsInOrder(): Promise<void> {
  trying('send() of "A", "B" and, a little later, "C". The first tries of "A" and "B" fail.');
  const { tries, expectTried, send, store, fail } = watchedOutbox();
  const [a, b] = [send("A"), send("B")];
  await fail("closed");
  const c = send("C");
  await pass(RETRY_MS + 50);
  await store();
  await fail("timeout");
  await pass(RETRY_MS + 50);
  await store();
  await store();

  expectTried([..."AABBC"]);
  const keys = tries.slice(0, 4).map(({ key }) => key);
  const same = 'one key for both tries of "A", and one for "B"';
  expectThat(isSame([keys[1], keys[3]], [keys[0], keys[2]]), "key-changes", same, keys.join("\n"));
  const wanted = [..."ABC"].map((message) => `gives "stored ${message}"`);
  expectSeen([a(), b(), c()], wanted, "outbox-loses-result");
}

export async function wakesUp(): Promise<void> {
  trying('send() of "A". A second after it is stored, "B". As soon as that is stored, "C".');
  const { expectTried, promiseFor, send, store } = watchedOutbox();
  send("A");
  await store();
  await pass(RETRY_MS);
  follow(Promise.resolve(promiseFor("B")).then(() => promiseFor("C")));
  await store();
  await store();
  expectTried([..."ABC"]);
}

async function keysOfTwoPages(): Promise<string[]> {
  trying('Two pages each send "Yes" twice.');
  const [one, other] = [watchedOutbox(), watchedOutbox()];
  for (const { send } of [one, one, other, other]) send("Yes");
  await pass(5 * RETRY_MS);
  const begun = [one, other].filter(({ tries }) => tries.length > 0).length;
  const shared = { "pages-share-variables": begun === 1 };
  expectSeen(`outboxes that began to send: ${begun}`, "outboxes that began to send: 2", shared);

  for (const { store } of [one, other, one, other]) await store();
  const keys = [...one.tries, ...other.tries].map(({ key }) => key);
  expectSeen(`tries: ${keys.length}`, "tries: 4", null);
  expectThat(new Set(keys).size === 4, "key-not-unique", "four different keys", keys.join("\n"));
  return keys;
}

async function hasNewKeyAfterReload(earlier: string[]): Promise<void> {
  trying('A page sends "Yes". It is loaded again, and sends "Yes".');
  // A page that is loaded later has another time, and other luck.
  await pass(60_000);
  for (let i = 0; i < 1000; i++) Math.random();
  const { tries, send, store } = watchedOutbox();
  send("Yes");
  await store();
  const key = tries[0]?.key;
  expectThat(!earlier.includes(key), "key-not-unique", "a new key", `${key}, both times`);
}

export const makesUniqueKeys = [keysOfTwoPages, hasNewKeyAfterReload];

export async function dropsRefusedMessage(): Promise<void> {
  trying(
    'send() of "A", "B" and "C". deliver rejects "A" with the code "invalid-params", and "C" with a plain Error. Then send() of "D".',
  );
  const { expectTried, send, store, fail } = watchedOutbox();
  const [a, b, c] = [send("A"), send("B"), send("C")];
  await fail("invalid-params");
  await store();
  await fail(new Error("Broken."));
  const d = send("D");
  await store();

  expectTried([..."ABCD"], "refusal-mishandled");
  expectSeen(
    [`A ${a()}`, `B ${b()}`, `C ${c()}`, `D ${d()}`],
    [`A ${REFUSED}`, 'B gives "stored B"', `C ${BROKEN}`, 'D gives "stored D"'],
    { "refusal-not-passed-on": a() !== REFUSED || c() !== BROKEN },
  );
}

export async function isBounded(): Promise<void> {
  const tried = "send(), 1,001 times, while the server does not answer";
  trying(tried);
  const { promiseFor, send, store, fail } = watchedOutbox();
  async function stateOfNew(): Promise<string> {
    let reason: unknown;
    const outcome = followOrThrow(() => {
      const promise = promiseFor("B");
      Promise.resolve(promise).catch((error) => (reason = error));
      return follow(promise);
    });
    await pass();
    if (wasDropped(outcome())) return "still waits, and another promise rejects";
    return reason instanceof Error ? REJECTS : outcome();
  }
  const expectRejected = (which: string, state: string): void =>
    expectSeen(`${which} ${state}`, `${which} ${REJECTS}`, {
      "throws-not-rejects": state.startsWith("throws"),
      "rejection-not-returned": state.includes("another promise"),
      "outbox-unbounded": state === WAITS,
    });

  const last = Array.from({ length: MAX_WAITING }, () => send("A"))[MAX_WAITING - 1];
  const extra = await stateOfNew();
  const tooSoon = { "outbox-full-too-soon": last().startsWith("rejects") };
  expectSeen(`message 1000 ${last()}`, `message 1000 ${WAITS}`, tooSoon);
  expectRejected("one more", extra);

  trying(`${tried}, and once more`);
  const next = await stateOfNew();
  expectSeen(`that one ${next}`, `that one ${REJECTS}`, {
    "rejected-message-kept": next === WAITS,
  });

  trying("The outbox is full, and its oldest message waits for a second try.");
  await fail("closed");
  expectRejected("one more", await stateOfNew());

  for (const end of ["stored", "refused"]) {
    trying(`The outbox is full. One message is ${end}. Then send(), twice.`);
    await (end === "stored" ? store() : fail("invalid-params"));
    expectSeen(`the first ${await stateOfNew()}`, `the first ${WAITS}`, "new-message-not-queued");
    expectRejected("the second", await stateOfNew());
  }
}

export async function worksOverPlainHttp(): Promise<void> {
  orElse("it breaks at a plain http:// address");
  trying("send(), in a page that has no crypto.randomUUID");
  const seen = await overPlainHttp(async () => {
    const { tries, send } = watchedOutbox();
    const outcome = send("A");
    await pass();
    return tries.length > 0 ? "the message is tried" : `send() ${outcome()}`;
  });
  expectSeen(seen, "the message is tried", "needs-https");
}
