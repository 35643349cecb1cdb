// What must be true of step 10's presence.ts: its lists, its patches and its ticks.
import {
  blame,
  type Check,
  expect,
  type MistakeId,
} from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter, shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { patchCause, tabsCause, tickCause } from "./room-causes.ts";
import type { RoomTrials } from "./room-trials.ts";

const trial = soloTrials<RoomTrials>(new URL("room-trials.ts", import.meta.url));

const workAt = (times: number[]): string =>
  times.length === 0 ? "no work" : `work at ${times.map(Math.round).join(", ")} ms`;

/** A timer may be set a millisecond or two later than the exact time. */
function expectTicks(times: number[], wanted: number[], mistake: MistakeId): void {
  const fits =
    times.length === wanted.length &&
    times.every((ms, i) => ms - wanted[i] <= 2 && ms >= wanted[i] - 1);
  expect(fits, blame(mistake, workAt(wanted), workAt(times))).toBe(true);
}

export async function listsEachNameOnce(check: Check): Promise<void> {
  const { once, typing, odd } = await trial(check, "tabs", "onePerName");
  expectAfter("onePerName of Ana, Ben and Ana", once, "Ana, Ben", tabsCause(once, "Ana, Ben"));
  const tried =
    "onePerName. Ana types in the first of two tabs, Ben in the second of three, Cy in neither of two, and Di in both.";
  const wanted = "Ana (typing), Ben (typing), Cy, Di (typing)";
  expectAfter(tried, typing, wanted, tabsCause(typing, wanted));
  expectSeen(odd, "__proto__, constructor", "names-as-object-keys");
}

export async function patchesOnlyChanges(check: Check): Promise<void> {
  const { mixed, came, went, typed, same, odd } = await trial(check, "patches", "patchBetween");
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
}

export async function followsRoom(check: Check): Promise<void> {
  const tried = "set, peopleIn, onePerName and patchBetween, used as the server does on each tick.";
  const { patches, changedBy } = await trial(check, "story", tried);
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
}

export async function ticksOnceForManyAsks(check: Check): Promise<void> {
  const { times, asks } = await trial(check, "oneTick", "askForTick() at 10, 20 and 30 ms");
  const cause = tickCause(times, [100], asks);
  expect(times.length, blame(cause, workAt([100]), workAt(times))).toBe(1);
}

export async function keepsTicking(check: Check): Promise<void> {
  const { times, asks } = await trial(
    check,
    "busyTicks",
    "askForTick() every 40 ms, from 10 to 450 ms",
  );
  const wanted = [100, 200, 300, 400, 500];
  expectTicks(times, wanted, tickCause(times, wanted, asks));
}

export async function keepsBeatAfterQuiet(check: Check): Promise<void> {
  const { times, asks } = await trial(check, "laterTicks", "askForTick() at 10, 340 and 1,070 ms");
  expectTicks(times, [100, 400, 1100], tickCause(times, [100, 400, 1100], asks));
}

export async function doesNotDrift(check: Check): Promise<void> {
  const tried = "askForTick() every 40 ms, from 10 to 450 ms. Each timer fires 7 ms late.";
  const { times } = await trial(check, "lateTicks", tried);
  const cause = shownCause({ "tick-drifts": times[1] - times[0] > 102 });
  expectTicks(times, [107, 207, 307, 407, 507], cause);
}

export async function ticksOnceWhenEarly(check: Check): Promise<void> {
  check.orElse("a timer that is early makes one tick come twice");
  const tried = "askForTick() at 10 and 99 ms. Each timer fires 1 ms early.";
  const { times } = await trial(check, "earlyTicks", tried);
  const isTwice = times.some((ms, i) => ms - times[i - 1] < 50);
  expect(isTwice, blame("tick-twice", workAt([99, 199]), workAt(times))).toBe(false);
}
