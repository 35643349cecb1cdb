import { onePerName, patchBetween } from "#learner/10-rooms-and-presence/presence.ts";
import { createRooms } from "#learner/10-rooms-and-presence/rooms.ts";
import type { Person } from "../../../../shared/chat/calls/rooms.ts";
import { expectSeen, expectThat, trying } from "../../../../shared/checker/scenarios/trials/kit.ts";
import {
  expectLists,
  here,
  holdsAll,
  itemsOf,
  listOf,
  nameInWords,
  personInWords,
  typing,
} from "./lists.ts";

const nameOf = (person: string): string => person.replace(" (typing)", "");

function expectPeople(tabs: Person[], wanted: string): void {
  const seen = listOf(onePerName(tabs));
  const [people, names] = [itemsOf(seen), itemsOf(seen).map(nameOf)];
  const typists = itemsOf(wanted).filter((person) => person !== nameOf(person));
  expectLists(seen, wanted, {
    "person-listed-twice": new Set(names).size < names.length,
    "idle-tab-hides-typing": typists.some((person) => people.includes(nameOf(person))),
  });
}

export function listsEachNameOnce(): void {
  trying("onePerName of Ana, Ben and Ana");
  expectPeople([here("Ana"), here("Ben"), here("Ana")], "Ana, Ben");

  trying(
    "onePerName. Ana types in the first of two tabs, Ben in the second of three, Cy in neither of two, and Di in both.",
  );
  const tabs = [typing("Ana"), here("Ben"), here("Ana"), typing("Ben"), here("Ben")];
  tabs.push(here("Cy"), typing("Di"), typing("Di"), here("Cy"));
  expectPeople(tabs, "Ana (typing), Ben (typing), Cy, Di (typing)");

  trying("onePerName of __proto__ and constructor");
  const odd = listOf(onePerName([here("__proto__"), here("constructor")]));
  expectSeen(odd, "__proto__, constructor", "names-as-object-keys");
}

function patchOf(before: Person[], after: Person[]): string {
  const patch = patchBetween(before, after);
  if (!patch) return "no patch";
  return `changed: ${listOf(patch.changed)}; left: ${listOf(patch.left, nameInWords)}`;
}

/** `missing` is the mistake that it would be to leave out someone who belongs in `changed`. */
function expectPatch(seen: string, wanted: string, missing = "patch-dropped"): void {
  const [got, right] = [seen, wanted].map((patch) => {
    const [, changed, left] = /^changed: (.*); left: (.*)$/.exec(patch) ?? [];
    return { changed: itemsOf(changed), left: itemsOf(left) };
  });
  const hasChanged = holdsAll(got.changed, right.changed);
  const hasOthers = !holdsAll(right.changed.map(nameOf), got.changed.map(nameOf));
  expectLists(seen, wanted, {
    "empty-patch": seen === "changed: none; left: none" && wanted === "no patch",
    "patch-repeats-people": hasChanged && hasOthers,
    [missing]: !hasChanged && !hasOthers,
    "leaver-stays-listed": !holdsAll(got.left, right.left),
  });
}

export function patchesOnlyChanges(): void {
  trying("patchBetween. Ana stays, Cy goes, Ben comes, and Di comes and types.");
  const mixed = patchOf([here("Ana"), here("Cy")], [here("Ben"), here("Ana"), typing("Di")]);
  expectThat(mixed !== "no patch", null, "a patch", mixed);
  expectPatch(mixed, "changed: Ben, Di (typing); left: Cy", "newcomer-not-patched");

  trying("patchBetween. Ana stays, and Ben comes.");
  const came = patchOf([here("Ana")], [here("Ben"), here("Ana")]);
  const ifMissing = came === "no patch" ? "patch-dropped" : "newcomer-not-patched";
  expectPatch(came, "changed: Ben; left: none", ifMissing);

  trying("patchBetween. Ben stays. Ana and Cy go.");
  const went = patchOf([here("Ana"), here("Ben"), typing("Cy")], [here("Ben")]);
  expectPatch(went, "changed: none; left: Ana, Cy");

  trying("patchBetween. Ana starts typing, and Ben stops.");
  const typed = patchOf([here("Ana"), typing("Ben")], [typing("Ana"), here("Ben")]);
  expectPatch(typed, "changed: Ana (typing), Ben; left: none", "typing-not-patched");

  trying("patchBetween. Only the order changes.");
  expectPatch(patchOf([here("Ana"), typing("Ben")], [typing("Ben"), here("Ana")]), "no patch");

  trying("patchBetween. __proto__ comes, and constructor goes.");
  const odd = patchOf([here("constructor")], [here("__proto__")]);
  expectSeen(odd, "changed: __proto__; left: constructor", "names-as-object-keys");
}

/** As in the server, the same objects go round and round. */
export function followsRoom(): void {
  let tried = "set, peopleIn, onePerName and patchBetween, used as the server does on each tick.";
  trying(tried);
  const rooms = createRooms();
  const [one, two, ben] = [{}, {}, {}];
  const given = new Map<object, string>();
  let told: Person[] = [];
  let changedBy = "";

  function watch<T>(name: string, call: () => T): T {
    const result = call();
    for (const [thing, was] of given) {
      if ((Array.isArray(thing) ? listOf(thing) : personInWords(thing)) !== was) changedBy ||= name;
    }
    return result;
  }
  function tick(what: string, wanted: string, ...changes: [object, Person?][]): void {
    tried += ` ${what}`;
    trying(tried);
    for (const [member, person] of changes) {
      if (person) given.set(person, personInWords(person));
      watch("set", () =>
        person ? rooms.set("cats", member, person) : rooms.leave("cats", member),
      );
    }
    const tabs = [...rooms.peopleIn("cats")];
    const people = watch("onePerName", () => onePerName(tabs));
    given.set(people, listOf(people));
    const patch = watch("patchBetween", () => patchOf(told, people));
    given.delete(people);
    told = people;
    const note = changedBy && `\n${changedBy} has changed a person or a list that it was given.`;
    expectThat(patch === wanted, { "input-changed": changedBy !== "" }, wanted, patch + note);
  }

  const comes = "Ana comes with two tabs, and Ben comes.";
  const both = "changed: Ana, Ben; left: none";
  tick(comes, both, [one, here("Ana")], [two, here("Ana")], [ben, here("Ben")]);
  tick("She types in her second tab.", "changed: Ana (typing); left: none", [two, typing("Ana")]);
  tick("She stops.", "changed: Ana; left: none", [two, here("Ana")]);
  tick("She types in her first.", "changed: Ana (typing); left: none", [one, typing("Ana")]);
  tick("She stops.", "changed: Ana; left: none", [one, here("Ana")]);
  tick("Ben types.", "changed: Ben (typing); left: none", [ben, typing("Ben")]);
  tick("She closes one tab.", "no patch", [one]);
  tick("Both go.", "changed: none; left: Ana, Ben", [two], [ben]);
}
