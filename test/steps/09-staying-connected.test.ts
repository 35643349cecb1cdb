import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  orElse,
  start,
  startsAndListens,
} from "../kit/index.ts";
import { carries, expectOnce, openCaughtUp, post, WEBSOCKET } from "./chat/people.ts";
import { expectSeen, soloTrials } from "./service/trial.ts";

checkStep(import.meta.filename, { pages: true });

const trial = soloTrials("recovery-trials.ts", ["backoff.ts", "outbox.ts"]);

/** Each wait must be from half its limit up to its limit. The limits are in seconds. */
function expectWaits(waits: number[], limits: number[], mistake: string): void {
  const fits = waits.every((ms, i) => ms >= limits[i] * 500 - 1 && ms <= limits[i] * 1000 + 1);
  const expected = `waits of ${limits.map((limit) => `${limit / 2}–${limit}`).join(", ")} s`;
  const seconds = waits.map((ms) =>
    typeof ms === "number" ? (ms / 1000).toFixed(1) : "no number",
  );
  expect(fits, blame(mistake, expected, `waits of ${seconds.join(", ")} s`)).toBe(true);
}

describe("basics", () => {
  test("waits longer after each failure, up to 30 seconds", async () => {
    const { waits, another } = await trial(
      "failures",
      "closed(), 100 times, with no opened() between",
    );
    expectWaits(waits.slice(0, 5), [1, 2, 4, 8, 16], "wait-does-not-double");
    expectWaits(waits.slice(5, 10), [30, 30, 30, 30, 30], "wait-not-capped");
    const odd = waits.findIndex((ms, i) => i >= 10 && !(ms >= 14_999 && ms <= 30_001));
    const got = `Wait ${odd + 1} is ${waits[odd] === null ? "no number" : `${waits[odd]} ms`}.`;
    expect(odd, blame("wait-overflows", "15–30 s for every later wait", got)).toBe(-1);
    const fresh = "a first wait of 0.5–1 s from a second createBackoff()";
    const shared = blame("pages-share-variables", fresh, `${(another / 1000).toFixed(1)} s`);
    expect(another, shared).toBeLessThan(15_000 - 1);
  });
});

test("spreads a crowd of pages out", async () => {
  const { first, tenth } = await trial("crowd", "200 pages fail together, ten times");
  for (const [which, waits, limit] of [
    ["first", first, 1000],
    ["tenth", tenth, 30_000],
  ]) {
    const [least, most] = [Math.min(...waits), Math.max(...waits)].map(Math.round);
    const together = Math.max(...waits.map((ms) => waits.filter((other) => other === ms).length));
    const isSpread = most - least > limit / 4 && together < 50;
    const inRange = least >= limit / 2 - 1 && most <= limit + 1;
    const expected = `${which} waits all over ${limit / 2}–${limit} ms`;
    const got = `They are ${least}–${most} ms, and ${together} of them are the same.`;
    expect(isSpread && inRange, blame("no-jitter", expected, got)).toBe(true);
  }
});

test("starts with short waits again after a connection that lasted", async () => {
  const tried = "Four failures, a socket that stays open for 5.1 seconds, and four more failures";
  const waits = await trial("steady", tried);
  expectWaits(waits.slice(0, 5), [1, 2, 4, 8, 1], "wait-never-resets");
  expectWaits(waits, [1, 2, 4, 8, 1, 2, 4, 8, 16], "wait-resets-too-soon");
});

test("counts a socket that opens and soon closes as a failure", async () => {
  const waits = await trial("flapping", "Five sockets that each stay open for 4.9 seconds");
  expectWaits(waits, [1, 2, 4, 8, 16], "wait-resets-too-soon");
});

test("tries a message again, with the same key, until it is stored", async () => {
  const tried = 'send() of "A". deliver rejects with a temporary error 40 times, and then works.';
  const { gaveUp, tooSoon, letters, outcome } = await trial("retry", tried);
  expect(gaveUp, blame("outbox-gives-up", "a new try after one second", gaveUp)).toBeUndefined();
  const got = "The next try came sooner.";
  expect(tooSoon, blame("retry-without-pause", "one second between tries", got)).toBe(false);

  const key = typeof letters[0].key === "string" && letters[0].key.trim() ? letters[0].key : "…";
  const letter = { user: "Ana", message: "A", room: "lobby", key };
  const odd = letters.find((each) => JSON.stringify(each) !== JSON.stringify(letter));
  const same = blame("key-changes", `${JSON.stringify(letter)} each time`, JSON.stringify(odd));
  expect(odd, same).toBeUndefined();
  expectSeen(outcome, 'send() gives "stored A"', "outbox-loses-result");
});

test("sends one message at a time, oldest first", async () => {
  const tried = 'send() of "A" and "B". The first try of "A" fails. Then send() of "C".';
  const seen = await trial("order", tried);
  expectSeen(seen.tried, "tried: A, A, B, C", "outbox-out-of-order");
  const wanted = ["A", "B", "C"].map((message) => `gives "stored ${message}"`);
  expectSeen(seen.outcomes, wanted, "outbox-loses-result");
});

test("wakes up for a message that comes when it is empty", async () => {
  const tried = 'send() of "A", which is stored. A second later, send() of "B".';
  expectSeen(await trial("again", tried), "tried: A, B", "outbox-stalls");
});

test("gives each message a key of its own", async () => {
  const { begun, keys } = await trial("sameText", 'Two pages each send "Yes" twice.');
  const mistake = begun === 1 ? "pages-share-variables" : "outbox-stalls";
  expectSeen(`outboxes that began to send: ${begun}`, "outboxes that began to send: 2", mistake);
  expect(new Set(keys).size, blame("key-not-unique", "four different keys", keys.join("\n"))).toBe(
    4,
  );
});

test("drops a message that is refused for good, and goes on", async () => {
  const tried = 'send() of "A" and "B". The server refuses "A" with the code "invalid-params".';
  const wanted = ["tried: A, B", 'A rejects with the code "invalid-params"', 'B gives "stored B"'];
  expectSeen(await trial("refusal", tried), wanted, "refusal-blocks-outbox");
});

test("holds 1,000 messages, and no more", async () => {
  const tried =
    "send(), 1,001 times, while the server does not answer. Then one is stored, and one is refused.";
  const { atLimit, later } = await trial("full", tried);
  const mistake = atLimit[1].includes("throws") ? "throws-not-rejects" : "outbox-unbounded";
  expectSeen(atLimit, ["message 1000 still waits", "one more rejects"], mistake);
  const wanted = ["stored", "refused"].map((end) => `after one is ${end}, a new one still waits`);
  expectSeen(later, wanted, "outbox-stays-full");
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

  await expectOnce(ana, "Did it arrive?", "outbox-gives-up", { doubled: "key-changes" });
  await expectOnce(ana, "Typed while offline", "outbox-gives-up", { doubled: "key-changes" });
});

test("leaves a line that has gone silent, and catches up", async () => {
  const app = await start({ env: { HEARTBEAT_SECONDS: "0" } });
  const [ana] = await openCaughtUp(app, WEBSOCKET, "Ana");
  const { exchange } = ana.traffic().at(-1);
  app.wire.hold((event) => event.exchange === exchange);
  await post(app, "Are you there?");

  await expectOnce(ana, ["Are you there?", "Earlier on"], "no-reconnect", { withinMs: 40_000 });
});

describe("advice", () => {
  test("works at a plain http:// address", async () => {
    orElse("it breaks at a plain http:// address");
    const seen = await trial("plainHttp", "send(), in a page that has no crypto.randomUUID");
    expectSeen(seen, "the message is tried", "needs-https");
  });

  test("has no type errors", hasNoTypeErrors);
});
