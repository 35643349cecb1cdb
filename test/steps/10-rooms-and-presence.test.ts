import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  openSocket,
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
  framesCause,
  leavingCause,
  listCause,
  patchCause,
  tabsCause,
  tickCause,
} from "../../shared/checker/scenarios/service/room-causes.ts";
import { expectSeen, soloTrials } from "../../shared/checker/scenarios/service/trial.ts";

checkStep(import.meta.filename);

const trial = soloTrials("room-trials.ts", ["rooms.ts", "presence.ts"]);
const broadcastTrial = soloTrials("broadcast-trials.ts", ["broadcast.ts"]);
const EVERY_40_MS = Array.from({ length: 12 }, (_, i) => 10 + i * 40);

const workAt = (times: number[]): string =>
  times.length === 0 ? "no work" : `work at ${times.map(Math.round).join(", ")} ms`;

/** A timer may be set a millisecond or two later than the exact time. */
function expectTicks(times: number[], wanted: number[], mistake: Cause): void {
  const fits =
    times.length === wanted.length &&
    times.every((ms, i) => ms - wanted[i] <= 2 && ms >= wanted[i] - 1);
  expect(fits, blame(mistake, workAt(wanted), workAt(times))).toBe(true);
}

describe("basics", () => {
  test("keeps the people of each room", async () => {
    const tried = "Ana and Ben enter cats, and Ana enters dogs too.";
    const { first, changed, listeners, missing } = await trial("members", tried);
    const entered = ["in cats: Ana, Ben", "in dogs: Ana", "rooms: cats, dogs"];
    expectSeen(first, entered, listCause(first, { "room-not-kept": true }));
    const renamed = `${tried} In cats she becomes Anna, and types.`;
    const replaced = ["in cats: Anna (typing), Ben", "in dogs: Ana"];
    expectAfter(renamed, changed.slice(0, 2), replaced, "member-not-replaced");
    const listens = `${tried} A member with no person enters dogs and fish.`;
    const ROOMS = "rooms: cats, dogs, fish";
    expectAfter(
      listens,
      listeners,
      ["in dogs: Ana", "in fish: none", ROOMS],
      "listener-miscounted",
    );
    const named = "A member with no person enters fish. Then it gets the person Cy.";
    expectAfter(named, changed[2], "in fish: Cy", "member-not-replaced");
    const cause = missing[0] === "in birds: none" ? "empty-room-kept" : "missing-room-breaks";
    expectAfter('peopleIn("birds"), where nobody is', missing, ["in birds: none", ROOMS], cause);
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
  const tried = "In cats: two tabs of Ana, and a listener. In dogs: Ana, Ben and Cy.";
  const seen = await trial("leaving", `${tried} All leave, one by one.`);
  const steps = [
    ["Ben leaves dogs.", "Ana, Ana", "Ana, Cy", "cats, dogs"],
    ["One tab leaves cats.", "Ana", "Ana, Cy", "cats, dogs"],
    ["Cy leaves dogs.", "Ana", "Ana", "cats, dogs"],
    ["Ana leaves dogs.", "Ana", "none", "cats"],
    ["Her other tab leaves cats.", "none", "none", "cats"],
    ["The listener leaves.", "none", "none", "none"],
  ];
  for (const [i, [, cats, dogs, rooms]] of steps.entries()) {
    const soFar = [tried, ...steps.slice(0, i + 1).map(([what]) => what)].join(" ");
    const wanted = [`in cats: ${cats}`, `in dogs: ${dogs}`, `rooms: ${rooms}`];
    expectAfter(soFar, seen[i], wanted, leavingCause(seen[i], wanted, cats === "none"));
  }
});

test("does nothing when a member leaves a room that it is not in", async () => {
  const tried = "Ana is in cats, and Ben in dogs. Ben leaves dogs twice, then cats, then fish.";
  const seen = await trial("leavingTwice", tried, "leaving-twice-breaks");
  expectSeen(seen, ["in cats: Ana", "rooms: cats"], "leaving-twice-breaks");
});

test("lists someone with two tabs once", async () => {
  const { once, typing, odd } = await trial("tabs", "onePerName");
  expectAfter("onePerName of Ana, Ben and Ana", once, "Ana, Ben", tabsCause(once, "Ana, Ben"));
  const tried =
    "onePerName. Ana types in the first of two tabs, Ben in the second of three, Cy in neither of two, and Di in both.";
  const wanted = "Ana (typing), Ben (typing), Cy, Di (typing)";
  expectAfter(tried, typing, wanted, tabsCause(typing, wanted));
  expectSeen(odd, "__proto__, constructor", "names-as-object-keys");
});

test("puts only what is different in a patch", async () => {
  const { mixed, came, went, typed, same, odd } = await trial("patches", "patchBetween");
  const expectPatch = (what: string, seen: string, wanted: string, missing?: string) =>
    expectAfter(`patchBetween. ${what}`, seen, wanted, patchCause(seen, wanted, missing));
  const all = "Ana stays, Cy goes, Ben comes, and Di comes and types.";
  if (mixed === "no patch") expectAfter(`patchBetween. ${all}`, mixed, "a patch", null);
  expectPatch(all, mixed, "changed: Ben, Di (typing); left: Cy", "newcomer-not-patched");
  const ifNone = came === "no patch" ? "patch-dropped" : "newcomer-not-patched";
  expectPatch("Ana stays, and Ben comes.", came, "changed: Ben; left: none", ifNone);
  expectPatch("Ben stays. Ana and Cy go.", went, "changed: none; left: Ana, Cy");
  const both = "changed: Ana (typing), Ben; left: none";
  expectPatch("Ana starts typing, and Ben stops.", typed, both, "typing-not-patched");
  expectPatch("Only the order changes.", same, "no patch");
  const oddNames = "patchBetween. __proto__ comes, and constructor goes.";
  expectAfter(oddNames, odd, "changed: __proto__; left: constructor", "names-as-object-keys");
});

test("follows a room through several ticks", async () => {
  const tried = "set, peopleIn, onePerName and patchBetween, used as the server does on each tick.";
  const { patches, changedBy } = await trial("story", tried);
  const ticks = [
    ["Ana comes with two tabs, and Ben comes.", "changed: Ana, Ben; left: none"],
    ["She types in her second tab.", "changed: Ana (typing); left: none"],
    ["She stops.", "changed: Ana; left: none"],
    ["She types in her first.", "changed: Ana (typing); left: none"],
    ["She stops.", "changed: Ana; left: none"],
    ["Ben types.", "changed: Ben (typing); left: none"],
    ["She closes one tab.", "no patch"],
    ["Both go.", "changed: none; left: Ana, Ben"],
  ];
  const note = changedBy && `\n${changedBy} has changed a person or a list that it was given.`;
  for (const [i, [, wanted]] of ticks.entries()) {
    const soFar = [tried, ...ticks.slice(0, i + 1).map(([what]) => what)].join(" ");
    const seen = patches[i] === wanted ? wanted : patches[i] + note;
    expectAfter(soFar, seen, wanted, shownCause({ "input-changed": changedBy !== "" }));
  }
});

test("does the work once for all that was asked before a tick", async () => {
  const times = await trial("oneTick", "askForTick() at 10, 20 and 30 ms");
  const cause = tickCause(times, [100], [10, 20, 30]);
  expect(times.length, blame(cause, workAt([100]), workAt(times))).toBe(1);
});

test("keeps ticking while changes keep coming", async () => {
  const times = await trial("busyTicks", "askForTick() every 40 ms, from 10 to 450 ms");
  const wanted = [100, 200, 300, 400, 500];
  expectTicks(times, wanted, tickCause(times, wanted, EVERY_40_MS));
});

test("keeps to the same ticks after a quiet time", async () => {
  const times = await trial("laterTicks", "askForTick() at 10, 340 and 1,070 ms");
  expectTicks(times, [100, 400, 1100], tickCause(times, [100, 400, 1100], [10, 340, 1070]));
});

test("does not drift when timers are late", async () => {
  const tried = "askForTick() every 40 ms, from 10 to 450 ms. Each timer fires 7 ms late.";
  const times = await trial("lateTicks", tried);
  const cause = shownCause({ "tick-drifts": times[1] - times[0] > 102 });
  expectTicks(times, [107, 207, 307, 407, 507], cause);
});

test("gives each reader its own frames, once and in order", async () => {
  const turns = [
    "In one turn: a frame to nobody, 1 to a Set of Ana and Ben, 2 to Ana, and 3 to that Set again, which now holds Ana and Cy.",
    "In a later turn: 4 to Ana and Ben.",
    "In a third: 5 to Cy.",
  ];
  const seen = await broadcastTrial("delivery", turns.join(" "));
  const frames = [
    ["Ana: 1, 2 é, 3", "Ben: 1", "Cy: 3"],
    ["Ana: 1, 2 é, 3, 4", "Ben: 1, 4", "Cy: 3"],
    ["Ana: 1, 2 é, 3, 4", "Ben: 1, 4", "Cy: 3, 5"],
  ];
  for (const [i, wanted] of frames.entries()) {
    const [{ inTime, atLast }, tried] = [seen[i], turns.slice(0, i + 1).join(" ")];
    const isSilent = i > 0 && `${atLast}` === `${frames[i - 1]}`;
    const ifSilent = i === 1 ? "queue-not-reset" : "frames-never-written";
    expectAfter(tried, atLast, wanted, isSilent ? ifSilent : framesCause(atLast, wanted));
    expectAfter(`${tried} A look at the end of the turn.`, inTime, wanted, "written-too-late");
  }
});

test("encodes a frame once for all its readers", async () => {
  const { texts, frames } = await broadcastTrial("encoding", "One envelope for 50 readers");
  const got = `JSON.stringify: ${texts}, and textFrame: ${frames}`;
  const cause = shownCause({ "encoded-for-each": texts >= 50 || frames >= 50 });
  const once = blame(cause, "one call of JSON.stringify, and one of textFrame", got);
  expect(texts === 1 && frames < 50, once).toBe(true);
});

test("writes a reader's frames of one turn together", async () => {
  const tried =
    "Two turns. In each, ten envelopes for Ana and five for Ben, with an await between.";
  const writes = await broadcastTrial("gathering", tried);
  const cause = shownCause({ "one-write-per-frame": Math.max(...writes) > 1 });
  const inWords = ([a, b, c, d]: number[]) =>
    `writes to Ana: ${a}, then ${c}; to Ben: ${b}, then ${d}`;
  expectSeen(inWords(writes), inWords([1, 1, 1, 1]), cause);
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
  const seen = frames.filter(({ command }) => command?.startsWith("presence"));
  const inWords = seen.map(({ people, changed = people, left = [] }) =>
    [
      ...changed.map(({ name, typing }) => `${name} is ${typing ? "typing" : "here"}`),
      ...left.map((name) => `${name} has left`),
    ].join(", "),
  );
  expectSeen(inWords, ["Ana is here", "Ana is typing", "Ana has left"], null);
});

describe("advice", () => {
  test("forgets a reader whose frames are written", async () => {
    orElse("every socket stays in memory for ever");
    const kept = await broadcastTrial("memory", "20 readers each get one frame, and go away.");
    const got = `${kept} of the 20 readers are still in memory.`;
    expect(kept, blame("readers-never-forgotten", "that they are let go", got)).toBeLessThan(10);
  });

  test("has no type errors", hasNoTypeErrors);
});
