// What must be true of step 9's outbox.ts.
import { blame, type Check, expect, fail } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter, shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import {
  type Course,
  courseCause,
  overfullCause,
  refusalCause,
  unsentCause,
} from "./recovery-causes.ts";
import type { RecoveryTrials } from "./recovery-trials.ts";

const trial = soloTrials<RecoveryTrials>(new URL("recovery-trials.ts", import.meta.url));

function expectCourse(course: Course, wanted: string[], causeOf = courseCause): void {
  const tried = `tried: ${course.tried.join(", ") || "nothing"}`;
  const overlap = course.overlaps ? ". One try began before another had ended." : "";
  expectSeen(tried + overlap, `tried: ${wanted.join(", ")}`, causeOf(course, wanted));
  const got = `A message waited ${course.lateMs} ms, with none before it.`;
  expect(course.lateMs, blame("next-message-late", "no wait before a first try", got)).toBe(0);
}

export async function retriesWithSameKey(check: Check): Promise<void> {
  const tried = 'send() of "A". deliver rejects with a temporary error 40 times, and then works.';
  const { unsent, gaveUp, tooSoon, letters, course, outcome } = await trial(check, "retry", tried);
  if (unsent !== undefined) {
    const mistake = unsentCause(unsent);
    const got = `deliver is never called. send() ${unsent}.`;
    fail({ mistake, tried: 'send() of "A"', expected: "a call of deliver", got });
  }
  if (gaveUp) {
    const { failures, code, isLate } = gaveUp;
    const then = isLate ? "the next try comes later" : `none comes. send() ${gaveUp.outcome}`;
    const got = `After error ${failures}, "${code}", ${then}.`;
    const mistake = isLate ? "retry-too-late" : "outbox-gives-up";
    fail({ mistake, expected: "a new try after one second", got });
  }
  const got = "The next try came sooner.";
  expect(tooSoon, blame("retry-without-pause", "one second between tries", got)).toBe(false);

  const key = typeof letters[0].key === "string" && letters[0].key.trim() ? letters[0].key : "…";
  const letter = JSON.stringify({ user: "Ana", message: "A", room: "cats", key });
  for (const [i, each] of letters.entries()) {
    expectSeen(
      `try ${i + 1}: ${JSON.stringify(each)}`,
      `try ${i + 1}: ${letter}`,
      i === 0 ? "letter-incomplete" : "key-changes",
    );
  }
  const again = blame(
    "ended-message-sent-again",
    'no try after "A" is stored',
    "It is tried again.",
  );
  expect(course.repeats, again).toBe(false);
  expectSeen(outcome, 'send() gives "stored A"', "outbox-loses-result");
}

export async function passesOnRefusal(check: Check): Promise<void> {
  for (const [name, error, wanted] of [
    ["refused", 'the code "invalid-params"', 'rejects with the code "invalid-params"'],
    ["broken", "a plain Error", "rejects with Error: Broken."],
  ] as const) {
    const tried = `send() of "A". deliver rejects with ${error}.`;
    const { tries, outcome } = await trial(check, name, tried);
    const again = shownCause({ "refusal-blocks-outbox": tries > 1 });
    expectSeen(`tries: ${tries}`, "tries: 1", again);
    expectSeen(`send() ${outcome}`, `send() ${wanted}`, "refusal-not-passed-on");
  }
}

export async function sendsInOrder(check: Check): Promise<void> {
  const tried = 'send() of "A", "B" and, a little later, "C". The first tries of "A" and "B" fail.';
  const { course, keys, outcomes } = await trial(check, "order", tried);
  expectCourse(course, ["A", "A", "B", "B", "C"]);
  const same = blame(
    "key-changes",
    'one key for both tries of "A", and one for "B"',
    keys.slice(0, 4).join("\n"),
  );
  expect([keys[1], keys[3]], same).toEqual([keys[0], keys[2]]);
  const wanted = ["A", "B", "C"].map((message) => `gives "stored ${message}"`);
  expectSeen(outcomes, wanted, "outbox-loses-result");
}

export async function wakesUp(check: Check): Promise<void> {
  const tried = 'send() of "A". A second after it is stored, "B". As soon as that is stored, "C".';
  expectCourse(await trial(check, "again", tried), ["A", "B", "C"]);
}

export async function makesUniqueKeys(check: Check): Promise<void> {
  const { begun, keys } = await trial(check, "sameText", 'Two pages each send "Yes" twice.');
  const shared = shownCause({ "pages-share-variables": begun === 1 });
  expectSeen(`outboxes that began to send: ${begun}`, "outboxes that began to send: 2", shared);
  expectSeen(`tries: ${keys.length}`, "tries: 4", null);
  const different = blame("key-not-unique", "four different keys", keys.join("\n"));
  expect(new Set(keys).size, different).toBe(4);

  const { key } = await trial(
    check,
    "reloaded",
    'A page sends "Yes". It is loaded again, and sends "Yes".',
  );
  expect(keys, blame("key-not-unique", "a new key", `${key}, both times`)).not.toContain(key);
}

export async function dropsRefusedMessage(check: Check): Promise<void> {
  const tried =
    'send() of "A", "B" and "C". deliver rejects "A" with the code "invalid-params", and "C" with a plain Error. Then send() of "D".';
  const { course, outcomes } = await trial(check, "refusal", tried);
  expectCourse(course, [..."ABCD"], refusalCause);
  const wanted = [
    'A rejects with the code "invalid-params"',
    'B gives "stored B"',
    "C rejects with Error: Broken.",
    'D gives "stored D"',
  ];
  const isKept = outcomes[0] !== wanted[0] || outcomes[2] !== wanted[2];
  expectSeen(outcomes, wanted, shownCause({ "refusal-not-passed-on": isKept }));
}

export async function isBounded(check: Check): Promise<void> {
  const tried = "send(), 1,001 times, while the server does not answer";
  const {
    last,
    extra,
    afterExtra,
    whileRetrying = "",
    later = {},
  } = await trial(check, "full", tried);
  const [WAITS, REJECTS] = ["still waits", "rejects with an Error"];
  const tooSoon = shownCause({ "outbox-full-too-soon": last.startsWith("rejects") });
  expectSeen(`message 1000 ${last}`, `message 1000 ${WAITS}`, tooSoon);
  expectSeen(`one more ${extra}`, `one more ${REJECTS}`, overfullCause(extra));
  const kept = shownCause({ "rejected-message-kept": afterExtra === WAITS });
  expectAfter(`${tried}, and once more`, `that one ${afterExtra}`, `that one ${REJECTS}`, kept);
  const retrying = "The outbox is full, and its oldest message waits for a second try.";
  expectAfter(
    retrying,
    `one more ${whileRetrying}`,
    `one more ${REJECTS}`,
    overfullCause(whileRetrying),
  );
  for (const [end, [first, second]] of Object.entries<string[]>(later)) {
    const then = `The outbox is full. One message is ${end}. Then send(), twice.`;
    expectAfter(then, `the first ${first}`, `the first ${WAITS}`, "outbox-stays-full");
    expectAfter(then, `the second ${second}`, `the second ${REJECTS}`, overfullCause(second));
  }
}

export async function worksOverPlainHttp(check: Check): Promise<void> {
  check.orElse("it breaks at a plain http:// address");
  const seen = await trial(check, "plainHttp", "send(), in a page that has no crypto.randomUUID");
  expectSeen(seen, "the message is tried", "needs-https");
}
