// What must be true of step 10's rooms.ts.
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { leavingCause, listCause } from "./room-causes.ts";
import type { RoomTrials } from "./room-trials.ts";

const trial = soloTrials<RoomTrials>(new URL("room-trials.ts", import.meta.url));

export async function keepPeople(check: Check): Promise<void> {
  const tried = "Ana and Ben enter cats, and Ana enters dogs too.";
  const { first, changed, listeners, missing } = await trial(check, "members", tried);
  const entered = ["in cats: Ana, Ben", "in dogs: Ana", "rooms: cats, dogs"];
  expectSeen(first, entered, listCause(first, { "room-not-kept": true }));
  const renamed = `${tried} In cats she becomes Anna, and types.`;
  const replaced = ["in cats: Anna (typing), Ben", "in dogs: Ana"];
  expectAfter(renamed, changed.slice(0, 2), replaced, "member-not-replaced");
  const listens = `${tried} A member with no person enters dogs and fish.`;
  const ROOMS = "rooms: cats, dogs, fish";
  expectAfter(listens, listeners, ["in dogs: Ana", "in fish: none", ROOMS], "listener-miscounted");
  const named = "A member with no person enters fish. Then it gets the person Cy.";
  expectAfter(named, changed[2], "in fish: Cy", "member-not-replaced");
  const cause = missing[0] === "in birds: none" ? "empty-room-kept" : "missing-room-breaks";
  expectAfter('peopleIn("birds"), where nobody is', missing, ["in birds: none", ROOMS], cause);
}

export async function takeAnyName(check: Check): Promise<void> {
  const tried =
    "peopleIn for the rooms __proto__ and constructor, before and after Ana enters them";
  const wanted = ["none", "Ana"].flatMap((who) => [
    `in __proto__: ${who}`,
    `in constructor: ${who}`,
  ]);
  const seen = await trial(check, "oddNames", tried, "names-as-object-keys");
  expectSeen(seen, [...wanted, "rooms: __proto__, constructor"], "names-as-object-keys");
}

export async function letMembersLeave(check: Check): Promise<void> {
  const tried = "In cats: two tabs of Ana, and a listener. In dogs: Ana, Ben and Cy.";
  const seen = await trial(check, "leaving", `${tried} All leave, one by one.`);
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
}

export async function ignoreLeavingTwice(check: Check): Promise<void> {
  const tried = "Ana is in cats, and Ben in dogs. Ben leaves dogs twice, then cats, then fish.";
  const seen = await trial(check, "leavingTwice", tried, "leaving-twice-breaks");
  expectSeen(seen, ["in cats: Ana", "rooms: cats"], "leaving-twice-breaks");
}
