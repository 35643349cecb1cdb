import { describe, expect, test } from "vitest";
import {
  carries,
  expectOnce,
  openCaughtUp,
  post,
  WEBSOCKET,
} from "../../shared/checker/scenarios/chat/people.ts";
import {
  blame,
  checkStep,
  fail,
  hasNoTypeErrors,
  orElse,
  start,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";
import {
  type Cause,
  expectAfter,
  shownCause,
} from "../../shared/checker/scenarios/service/causes.ts";
import {
  allFit,
  type Course,
  courseCause,
  fits,
  growthCause,
  resetCause,
} from "../../shared/checker/scenarios/service/recovery-causes.ts";
import { expectSeen, soloTrials } from "../../shared/checker/scenarios/service/trial.ts";

checkStep(import.meta.filename, { pages: true });

const trial = soloTrials("recovery-trials.ts", ["backoff.ts", "outbox.ts"]);

const inSeconds = (ms: unknown): string =>
  typeof ms === "number" ? (ms / 1000).toFixed(2) : "no number";

/** The limits are in seconds. */
function expectWaits(waits: number[], limits: number[], mistake: Cause): void {
  const expected = `waits of ${limits.map((limit) => `${limit / 2}–${limit}`).join(", ")} s`;
  const at = limits.findIndex((limit, i) => !fits(waits[i], limit));
  const all = waits.slice(0, limits.length).map(inSeconds).join(", ");
  const got = `waits of ${all} s\nThe first that is wrong is number ${at + 1}.`;
  expect(allFit(waits, limits), blame(mistake, expected, got)).toBe(true);
}

function expectCourse(course: Course, wanted: string[], cause = courseCause(course, wanted)): void {
  const tried = `tried: ${course.tried.join(", ") || "nothing"}`;
  const overlap = course.overlaps ? ". One try began before another had ended." : "";
  expectSeen(tried + overlap, `tried: ${wanted.join(", ")}`, cause);
  const got = `A message waited ${course.lateMs} ms, with none before it.`;
  expect(course.lateMs, blame("next-message-late", "no wait before a first try", got)).toBe(0);
}

describe("basics", () => {
  test("waits longer after each failure, up to 30 seconds", async () => {
    const tried = "closed(), again and again, with no opened() between";
    const { waits, another, crowd, afterOpening } = await trial("failures", tried);
    const fresh = "a first wait of 0.5–1 s from a second createBackoff()";
    const shared = blame("pages-share-variables", fresh, `${inSeconds(another)} s`);
    expect(waits[0] <= 2001 && another >= 7000, shared).toBe(false);

    const cause = growthCause(crowd, afterOpening);
    expectWaits(waits, [1, 2, 4, 8, 16], cause);
    expectWaits(waits, [1, 2, 4, 8, 16, 30, 30, 30, 30, 30], cause ?? "wait-not-capped");
    const odd = waits.findIndex((ms, i) => i >= 10 && !fits(ms, 30));
    const got = `Wait ${odd + 1} is ${waits[odd] === null ? "no number" : `${waits[odd]} ms`}.`;
    const isWild = !(waits[odd] > 1001 && waits[odd] < 60_000);
    const overflow = cause ?? shownCause({ "wait-overflows": isWild || odd > 30 });
    expect(odd, blame(overflow, "15–30 s for every later wait", got)).toBe(-1);
  });
});

test("spreads a crowd of pages out", async () => {
  const rounds = await trial("crowd", "200 pages fail together, ten times");
  for (const [i, { least, most, together }] of rounds.entries()) {
    const limit = Math.min(1000 * 2 ** i, 30_000);
    const isSpread = most - least > limit / 50 && together < 50;
    const isWholeRange = least <= limit * 0.65 && most >= limit * 0.85;
    const inRange = fits(least, limit / 1000) && fits(most, limit / 1000);
    const expected = `after failure ${i + 1}, waits all over ${limit / 2}–${limit} ms`;
    const same = together > 1 ? `, and ${together} of them are the same` : "";
    const got = `They are ${Math.round(least)}–${Math.round(most)} ms${same}.`;
    const cause = isSpread ? "wait-out-of-range" : "no-jitter";
    expect(isSpread && isWholeRange && inRange, blame(cause, expected, got)).toBe(true);
  }
});

test("starts with short waits again after a connection that lasted", async () => {
  const tried =
    "Four failures, a socket that stays open for 5.1 seconds, and four more failures. Then one that stays for a minute, and two failures.";
  const [waits, limits] = [await trial("steady", tried), [1, 2, 4, 8, 1, 2, 4, 8, 16, 1, 2, 4]];
  expectWaits(waits, limits, resetCause(waits, limits));
});

test("counts a socket that opens and soon closes as a failure", async () => {
  const waits = await trial("flapping", "Five sockets that each stay open for 4.9 seconds");
  const limits = [1, 2, 4, 8, 16];
  expectWaits(waits, limits, resetCause(waits, limits));
});

test("tries a message again, with the same key, until it is stored", async () => {
  const tried = 'send() of "A". deliver rejects with a temporary error 40 times, and then works.';
  const { unsent, gaveUp, tooSoon, letters, course, outcome } = await trial("retry", tried);
  if (unsent) {
    const mistake = shownCause({
      "outbox-stalls": unsent === "still waits",
      "outbox-full-too-soon": unsent.startsWith("rejects"),
    });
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
});

test("sends one message at a time, oldest first", async () => {
  const tried = 'send() of "A", "B" and, a little later, "C". The first tries of "A" and "B" fail.';
  const { course, keys, outcomes } = await trial("order", tried);
  expectCourse(course, ["A", "A", "B", "B", "C"]);
  const same = blame(
    "key-changes",
    'one key for both tries of "A", and one for "B"',
    keys.slice(0, 4).join("\n"),
  );
  expect([keys[1], keys[3]], same).toEqual([keys[0], keys[2]]);
  const wanted = ["A", "B", "C"].map((message) => `gives "stored ${message}"`);
  expectSeen(outcomes, wanted, "outbox-loses-result");
});

test("wakes up for a message that comes when it is empty", async () => {
  const tried = 'send() of "A". A second after it is stored, "B". As soon as that is stored, "C".';
  expectCourse(await trial("again", tried), ["A", "B", "C"]);
});

test("gives each message a key of its own", async () => {
  const { begun, keys } = await trial("sameText", 'Two pages each send "Yes" twice.');
  const shared = shownCause({ "pages-share-variables": begun === 1 });
  expectSeen(`outboxes that began to send: ${begun}`, "outboxes that began to send: 2", shared);
  expectSeen(`tries: ${keys.length}`, "tries: 4", null);
  const different = blame("key-not-unique", "four different keys", keys.join("\n"));
  expect(new Set(keys).size, different).toBe(4);

  const { key } = await trial(
    "reloaded",
    'A page sends "Yes". It is loaded again, and sends "Yes".',
  );
  expect(keys, blame("key-not-unique", "a new key", `${key}, both times`)).not.toContain(key);
});

test("drops a message that is refused for good, and goes on", async () => {
  const tried =
    'send() of "A", "B" and "C". deliver rejects "A" with the code "invalid-params", and "C" with a plain Error. Then send() of "D".';
  const { course, outcomes } = await trial("refusal", tried);
  const isBlocked = /^outbox-stalls|^ended/.test(courseCause(course, [..."ABCD"]));
  expectCourse(course, [..."ABCD"], isBlocked ? "refusal-blocks-outbox" : undefined);
  const wanted = [
    'A rejects with the code "invalid-params"',
    'B gives "stored B"',
    "C rejects with Error: Broken.",
    'D gives "stored D"',
  ];
  const isKept = outcomes[0] !== wanted[0] || outcomes[2] !== wanted[2];
  expectSeen(outcomes, wanted, shownCause({ "refusal-not-passed-on": isKept }));
});

test("holds 1,000 messages, and no more", async () => {
  const tried = "send(), 1,001 times, while the server does not answer";
  const { last, extra, afterExtra, whileRetrying, later } = await trial("full", tried);
  const [WAITS, REJECTS] = ["still waits", "rejects with an Error"];
  const causeOf = (state: string): Cause =>
    shownCause({
      "throws-not-rejects": state.startsWith("throws"),
      "rejection-not-returned": state.includes("another promise"),
      "outbox-unbounded": state === WAITS,
    });
  const tooSoon = shownCause({ "outbox-full-too-soon": last.startsWith("rejects") });
  expectSeen(`message 1000 ${last}`, `message 1000 ${WAITS}`, tooSoon);
  expectSeen(`one more ${extra}`, `one more ${REJECTS}`, causeOf(extra));
  const kept = shownCause({ "rejected-message-kept": afterExtra === WAITS });
  expectAfter(`${tried}, and once more`, `that one ${afterExtra}`, `that one ${REJECTS}`, kept);
  const retrying = "The outbox is full, and its oldest message waits for a second try.";
  expectAfter(retrying, `one more ${whileRetrying}`, `one more ${REJECTS}`, causeOf(whileRetrying));
  for (const [end, [first, second]] of Object.entries<string[]>(later)) {
    const then = `The outbox is full. One message is ${end}. Then send(), twice.`;
    expectAfter(then, `the first ${first}`, `the first ${WAITS}`, "outbox-stays-full");
    expectAfter(then, `the second ${second}`, `the second ${REJECTS}`, causeOf(second));
  }
});

test("starts and listens", () => startsAndListens());

test("stores a message once when its reply is lost", async () => {
  const app = await start();
  const [ana] = await openCaughtUp(app, WEBSOCKET, "Ana");
  const isAnswer = (event) => event.direction === "to-page" && carries("Did it arrive?")(event);
  app.wire.fail(isAnswer, { once: true });
  await ana.send("Did it arrive?");
  await ana.send("Typed while offline");
  await app.wait(5000);

  await expectOnce(ana, "Did it arrive?", null, { doubled: "key-changes" });
  await expectOnce(ana, "Typed while offline", null, { doubled: "key-changes" });
});

test("leaves a line that has gone silent, and catches up", async () => {
  const app = await start({ env: { HEARTBEAT_SECONDS: "0" } });
  const [ana] = await openCaughtUp(app, WEBSOCKET, "Ana");
  const { exchange } = ana.traffic().at(-1);
  app.wire.hold((event) => event.exchange === exchange);
  await post(app, "Are you there?");

  await expectOnce(ana, ["Are you there?", "Earlier on"], null, { withinMs: 40_000 });
});

describe("advice", () => {
  test("works at a plain http:// address", async () => {
    orElse("it breaks at a plain http:// address");
    const seen = await trial("plainHttp", "send(), in a page that has no crypto.randomUUID");
    expectSeen(seen, "the message is tried", "needs-https");
  });

  test("has no type errors", hasNoTypeErrors);
});
