import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  openSocket,
  start,
  startsAndListens,
} from "../kit/index.ts";
import { expectSeen, soloTrials } from "./service/trial.ts";

checkStep(import.meta.filename);

const trial = soloTrials("room-trials.ts", ["rooms.ts", "presence.ts", "broadcast.ts"]);

const workAt = (times: number[]): string =>
  times.length === 0 ? "no work" : `work at ${times.map(Math.round).join(", ")} ms`;

/** A timer may be set a millisecond or two later than the exact time. */
function expectTicks(times: number[], wanted: number[], mistake: string): void {
  const fits =
    times.length === wanted.length &&
    times.every((ms, i) => ms - wanted[i] <= 2 && ms >= wanted[i] - 1);
  expect(fits, blame(mistake, workAt(wanted), workAt(times))).toBe(true);
}

describe("basics", () => {
  test("keeps the people of each room", async () => {
    const tried =
      "Ana and Ben enter cats, and Ana enters dogs too. In cats she becomes Anna, and types. A member with no person enters dogs and fish.";
    const { first, changed, listeners } = await trial("members", tried);
    expectSeen(first, ["in cats: Ana, Ben", "in dogs: Ana", "rooms: cats, dogs"], "room-not-kept");
    expectSeen(changed, ["in cats: Anna (typing), Ben", "in dogs: Ana"], "member-not-replaced");
    const wanted = ["in dogs: Ana", "in fish: none", "rooms: cats, dogs, fish"];
    expectSeen(listeners, wanted, "listener-miscounted");
  });
});

test("takes __proto__ as a name like any other", async () => {
  const tried =
    "peopleIn for the rooms __proto__ and constructor, before and after Ana enters them";
  const wanted = ["none", "Ana"].flatMap((who) => [
    `in __proto__: ${who}`,
    `in constructor: ${who}`,
  ]);
  const seen = await trial("oddNames", tried, "names-as-object-keys");
  expectSeen(seen, [...wanted, "rooms: __proto__, constructor"], "names-as-object-keys");
});

test("lets members leave, and drops a room with its last", async () => {
  const tried =
    "Two tabs of Ana and a listener are in cats, and leave it one by one. Her first tab is also in dogs.";
  const { one, listener, last } = await trial("leaving", tried);
  expectSeen(one, ["in cats: Ana", "in dogs: Ana"], "wrong-member-leaves");
  expectSeen(listener, ["in cats: none", "rooms: cats, dogs"], "listener-miscounted");
  expectSeen(last, ["in cats: none", "rooms: dogs"], "empty-room-kept");
});

test("does nothing when a member leaves a room that it is not in", async () => {
  const tried = "Ana is in cats, and Ben in dogs. Ben leaves dogs twice, then cats, then fish.";
  const seen = await trial("leavingTwice", tried, "leaving-twice-breaks");
  expectSeen(seen, ["in cats: Ana", "rooms: cats"], "leaving-twice-breaks");
});

test("lists someone with two tabs once", async () => {
  const tried =
    "onePerName, with two tabs of one person: neither types, the first types, the second types";
  const seen = await trial("tabs", tried);
  expectSeen(seen.once, "Ana, Ben", "person-listed-twice");
  expectSeen(seen.typing, "Ana (typing), Ben (typing)", "idle-tab-hides-typing");
  expectSeen(seen.odd, "__proto__, constructor", "names-as-object-keys");
});

test("puts only what is different in a patch", async () => {
  const seen = await trial("patches", "patchBetween");
  const expectPatch = (what: string, got: string, wanted: string, mistake: string) =>
    expectSeen([what, got], [what, wanted], mistake);
  expectPatch(
    "Ana is here, and Ben comes.",
    seen.came,
    "changed: Ben; left: none",
    "patch-repeats-people",
  );
  expectPatch("Ana and Cy go.", seen.went, "changed: none; left: Ana, Cy", "leaver-stays-listed");
  const typed = "changed: Ana (typing), Ben; left: none";
  expectPatch("Ana starts typing, and Ben stops.", seen.typed, typed, "typing-not-patched");
  expectPatch("Only the order changes.", seen.same, "no patch", "empty-patch");
  const odd = "changed: __proto__; left: constructor";
  expectPatch("__proto__ comes, and constructor goes.", seen.odd, odd, "names-as-object-keys");
});

test("does the work once for all that was asked before a tick", async () => {
  const times = await trial("oneTick", "askForTick() at 10, 20 and 30 ms");
  expect(times.length, blame("no-tick", workAt([100]), workAt(times))).toBe(1);
});

test("keeps ticking while changes keep coming", async () => {
  const times = await trial("busyTicks", "askForTick() every 40 ms, from 10 to 450 ms");
  const mistake = times[0] > 400 ? "tick-put-off" : times.length < 2 ? "tick-stops" : "tick-drifts";
  expectTicks(times, [100, 200, 300, 400, 500], mistake);
});

test("keeps to the same ticks after a quiet time", async () => {
  const times = await trial("laterTicks", "askForTick() at 10, 340 and 1,070 ms");
  expectTicks(times, [100, 400, 1100], "tick-drifts");
});

test("does not drift when timers are late", async () => {
  const tried = "askForTick() every 40 ms, from 10 to 450 ms. Each timer fires 7 ms late.";
  expectTicks(await trial("lateTicks", tried), [107, 207, 307, 407, 507], "tick-drifts");
});

test("gives each reader its own frames, once and in order", async () => {
  const tried =
    "In one turn: 1 to Ana and Ben, 2 to Ana, and 3 to the first Set again, which now holds Ana and Cy. In a later turn: 4 to Ana and Ben.";
  const { inTime, first, second } = await trial("delivery", tried);
  const wanted = ["Ana: 1, 2 é, 3", "Ben: 1", "Cy: 3"];
  expectSeen(first, wanted, "frames-go-astray");
  expectSeen(inTime, wanted, "written-too-late");
  expectSeen(second, ["Ana: 1, 2 é, 3, 4", "Ben: 1, 4", "Cy: 3"], "queue-not-reset");
});

test("encodes a frame once for all its readers", async () => {
  const { texts, frames } = await trial("encoding", "One envelope for 50 readers");
  const got = `JSON.stringify: ${texts}, and textFrame: ${frames}`;
  const once = blame("encoded-for-each", "one call of JSON.stringify, and one of textFrame", got);
  expect(texts === 1 && frames < 50, once).toBe(true);
});

test("writes a reader's frames of one turn together", async () => {
  const tried = "Ten envelopes for one reader in one turn, with an await after each";
  expectSeen(await trial("gathering", tried), "writes: 1", "one-write-per-frame");
});

test("starts and listens", () => startsAndListens());

test("tells a room who comes, types and goes", async () => {
  const app = await start();
  const [ana, ben] = [await openSocket(app, "Ana"), await openSocket(app, "Ben")];
  const tell = (socket, method: string, params = {}) =>
    socket.send(JSON.stringify({ jsonrpc: "2.0", method, params: { room: "cats", ...params } }));
  await tell(ana, "join");
  await tell(ana, "set-presence", { user: "Ana" });
  await app.wait(150);
  await tell(ben, "join");
  await tell(ana, "set-presence", { user: "Ana", typing: true });
  await app.wait(150);
  await ana.close();
  await app.wait(150);

  const frames = ben.received().map((text) => JSON.parse(text));
  const seen = frames.filter(({ command }) => command.startsWith("presence"));
  const inWords = seen.map(({ people, changed = people, left = [] }) =>
    [
      ...changed.map(({ name, typing }) => `${name} is ${typing ? "typing" : "here"}`),
      ...left.map((name) => `${name} has left`),
    ].join(", "),
  );
  expectSeen(inWords, ["Ana is here", "Ana is typing", "Ana has left"], null);
});

describe("advice", () => {
  test("has no type errors", hasNoTypeErrors);
});
