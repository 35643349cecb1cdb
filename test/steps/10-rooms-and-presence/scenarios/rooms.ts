import { createRooms } from "#learner/10-rooms-and-presence/rooms.ts";
import { expectSeen, trying } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { expectLists, here, holdsAll, itemsOf, listOf, nameInWords, typing } from "./lists.ts";

function newRooms() {
  const rooms = createRooms();
  const show = (room: string) => `in ${room}: ${listOf(rooms.peopleIn(room))}`;
  const names = () => `rooms: ${listOf(rooms.names(), nameInWords)}`;
  return { rooms, show, names, a: {}, b: {}, c: {} };
}

export function keepPeople(): void {
  const tried = "Ana and Ben enter cats, and Ana enters dogs too.";
  trying(tried);
  const { rooms, show, names, a, b, c } = newRooms();
  rooms.set("cats", a, here("Ana"));
  rooms.set("cats", b, here("Ben"));
  rooms.set("dogs", a, here("Ana"));
  const entered = ["in cats: Ana, Ben", "in dogs: Ana", "rooms: cats, dogs"];
  expectLists([show("cats"), show("dogs"), names()], entered, { "room-not-kept": true });

  trying(`${tried} In cats she becomes Anna, and types.`);
  rooms.set("cats", a, typing("Anna"));
  const replaced = ["in cats: Anna (typing), Ben", "in dogs: Ana"];
  expectSeen([show("cats"), show("dogs")], replaced, "member-not-replaced");

  trying(`${tried} A member with no person enters dogs and fish.`);
  rooms.set("dogs", c);
  rooms.set("fish", c);
  const ROOMS = "rooms: cats, dogs, fish";
  const unlisted = ["in dogs: Ana", "in fish: none", ROOMS];
  expectSeen([show("dogs"), show("fish"), names()], unlisted, "listener-miscounted");

  trying("A member with no person enters fish. Then it gets the person Cy.");
  rooms.set("fish", c, here("Cy"));
  expectSeen(show("fish"), "in fish: Cy", "member-not-replaced");

  trying('peopleIn("birds"), where nobody is', "missing-room-breaks");
  const birds = show("birds");
  const cause = birds === "in birds: none" ? "empty-room-kept" : "missing-room-breaks";
  expectSeen([birds, names()], ["in birds: none", ROOMS], cause);
}

export function takeAnyName(): void {
  trying(
    "peopleIn for the rooms __proto__ and constructor, before and after Ana enters them",
    "names-as-object-keys",
  );
  const { rooms, show, names, a } = newRooms();
  const odd = ["__proto__", "constructor"];
  const before = odd.map(show);
  for (const name of odd) rooms.set(name, a, here("Ana"));
  const wanted = ["none", "Ana"].flatMap((who) => odd.map((name) => `in ${name}: ${who}`));
  const seen = [...before, ...odd.map(show), names()];
  expectSeen(seen, [...wanted, "rooms: __proto__, constructor"], "names-as-object-keys");
}

export function letMembersLeave(): void {
  let tried = "In cats: two tabs of Ana, and a listener. In dogs: Ana, Ben and Cy.";
  trying(tried);
  const { rooms, show, names, a, b, c } = newRooms();
  for (const room of ["cats", "dogs"]) rooms.set(room, a, here("Ana"));
  rooms.set("dogs", b, here("Ben"));
  rooms.set("dogs", c, here("Cy"));
  rooms.set("cats", b, here("Ana"));
  rooms.set("cats", c);
  for (const [what, room, member, cats, dogs, left] of [
    ["Ben leaves dogs.", "dogs", b, "Ana, Ana", "Ana, Cy", "cats, dogs"],
    ["One tab leaves cats.", "cats", a, "Ana", "Ana, Cy", "cats, dogs"],
    ["Cy leaves dogs.", "dogs", c, "Ana", "Ana", "cats, dogs"],
    ["Ana leaves dogs.", "dogs", a, "Ana", "none", "cats"],
    ["Her other tab leaves cats.", "cats", b, "none", "none", "cats"],
    ["The listener leaves.", "cats", c, "none", "none", "none"],
  ] as const) {
    tried += ` ${what}`;
    trying(tried);
    rooms.leave(room, member);
    const seen = [show("cats"), show("dogs"), names()];
    const wanted = [`in cats: ${cats}`, `in dogs: ${dogs}`, `rooms: ${left}`];
    const kept = itemsOf(seen[2].split(": ")[1]);
    const isListRight = seen[0] === wanted[0] && seen[1] === wanted[1];
    const isRestRight = ["cats", "dogs"].every(
      (name, i) => !kept.includes(name) || seen[i] === wanted[i],
    );
    expectSeen(seen, wanted, {
      "listener-miscounted": cats === "none" && isListRight,
      "room-dropped-too-soon": !holdsAll(kept, itemsOf(left)) && isRestRight,
      "wrong-member-leaves": !isListRight,
      "empty-room-kept": kept.length > itemsOf(left).length,
    });
  }
}

export function ignoreLeavingTwice(): void {
  const tried = "Ana is in cats, and Ben in dogs. Ben leaves dogs twice, then cats, then fish.";
  trying(tried, "leaving-twice-breaks");
  const { rooms, show, names, a, b } = newRooms();
  rooms.set("cats", a, here("Ana"));
  rooms.set("dogs", b, here("Ben"));
  for (const room of ["dogs", "dogs", "cats", "fish"]) rooms.leave(room, b);
  expectSeen([show("cats"), names()], ["in cats: Ana", "rooms: cats"], "leaving-twice-breaks");
}
