// What step 10's checks do with rooms.ts and presence.ts.
import { inspect } from "node:util";
import { createTicker, onePerName, patchBetween } from "#learner/10-rooms-and-presence/presence.ts";
import { createRooms } from "#learner/10-rooms-and-presence/rooms.ts";
import { type Patch, type Person, TICK_MS } from "../../../../shared/chat/calls/rooms.ts";
import { clock, pass, steady } from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import { factory, serveTrials } from "../../../../shared/checker/scenarios/trials/trial-server.ts";

const EVERY_40_MS = Array.from({ length: 12 }, (_, i) => 10 + i * 40);
const here = (name: string): Person => ({ name, typing: false });
const typing = (name: string): Person => ({ name, typing: true });

const asCode = (value: unknown): string =>
  inspect(value, { depth: 1, breakLength: Number.POSITIVE_INFINITY }).slice(0, 120);

function personInWords(person: unknown): string {
  const { name, typing }: Record<string, unknown> = Object(person);
  if (typeof name !== "string" || typeof typing !== "boolean") {
    return `not a person: ${asCode(person)}`;
  }
  return typing ? `${name} (typing)` : name;
}

const nameInWords = (name: unknown): string =>
  typeof name === "string" ? name : `not a name: ${asCode(name)}`;

/** In words, and sorted, since no order is asked for. */
function listOf(items: unknown, inWords = personInWords): string {
  if (!Array.isArray(items)) return `not an array: ${asCode(items)}`;
  return Array.from(items, inWords).sort().join(", ") || "none";
}

function patchInWords(patch?: Patch): string {
  if (!patch) return "no patch";
  return `changed: ${listOf(patch.changed)}; left: ${listOf(patch.left, nameInWords)}`;
}

const patchOf = (before: Person[], after: Person[]) => patchInWords(patchBetween(before, after));

/** One room through several ticks. As in the server, the same objects go round and round. */
function story() {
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
  function tick(...changes: [object, Person?][]): string {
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
    return patch;
  }
  const patches = [
    tick([one, here("Ana")], [two, here("Ana")], [ben, here("Ben")]),
    ...[two, one].flatMap((tab) => [tick([tab, typing("Ana")]), tick([tab, here("Ana")])]),
    tick([ben, typing("Ben")]),
    tick([one]),
    tick([two], [ben]),
  ];
  return { patches, changedBy };
}

function roomsOnTrial() {
  const rooms = createRooms();
  const show = (room: string) => `in ${room}: ${listOf(rooms.peopleIn(room))}`;
  const names = () => `rooms: ${listOf(rooms.names(), nameInWords)}`;
  return { rooms, show, names, a: {}, b: {}, c: {} };
}

/** When the work was done, if it is asked for at these times. Each timer fires `lateMs` late. */
async function ticksFor(asks: number[], lateMs = 0) {
  const { setTimeout: onTime, setInterval: repeat } = clock;
  const late: typeof onTime = (work, ms = 0, ...rest) =>
    onTime(work, Math.max(Math.max(ms, 1) + lateMs, 1), ...rest);
  // Node counts each wait of an interval from the moment when the one before really ended.
  const lateAgain: typeof repeat = (work, ms = 0, ...rest) => repeat(work, ms + lateMs, ...rest);
  Object.assign(clock, { setTimeout: late, setInterval: lateAgain });
  // The ticks count from createTicker, and not from when its file was loaded.
  await pass(1037);
  const started = clock.now;
  const times: number[] = [];
  const ask = factory("createTicker", createTicker)(() => times.push(clock.now - started));
  for (const at of asks) {
    await pass(started + at - clock.now);
    ask();
  }
  await pass(3 * TICK_MS);
  return { times, asks };
}

const trials = {
  members() {
    const { rooms, show, names, a, b, c } = roomsOnTrial();
    rooms.set("cats", a, here("Ana"));
    rooms.set("cats", b, here("Ben"));
    rooms.set("dogs", a, here("Ana"));
    const first = [show("cats"), show("dogs"), names()];
    rooms.set("cats", a, typing("Anna"));
    const changed = [show("cats"), show("dogs")];
    rooms.set("dogs", c);
    rooms.set("fish", c);
    const listeners = [show("dogs"), show("fish"), names()];
    rooms.set("fish", c, here("Cy"));
    changed.push(show("fish"));
    try {
      return { first, changed, listeners, missing: [show("birds"), names()] };
    } catch (error) {
      return { first, changed, listeners, missing: [`peopleIn throws ${error}`] };
    }
  },

  oddNames() {
    const { rooms, show, names, a } = roomsOnTrial();
    const odd = ["__proto__", "constructor"];
    const before = odd.map(show);
    for (const name of odd) rooms.set(name, a, here("Ana"));
    return [...before, ...odd.map(show), names()];
  },

  leaving() {
    const { rooms, show, names, a, b, c } = roomsOnTrial();
    for (const room of ["cats", "dogs"]) rooms.set(room, a, here("Ana"));
    rooms.set("dogs", b, here("Ben"));
    rooms.set("dogs", c, here("Cy"));
    rooms.set("cats", b, here("Ana"));
    rooms.set("cats", c);
    const after = (room: string, member: object): string[] => {
      rooms.leave(room, member);
      return [show("cats"), show("dogs"), names()];
    };
    return [
      ...[after("dogs", b), after("cats", a), after("dogs", c), after("dogs", a)],
      ...[after("cats", b), after("cats", c)],
    ];
  },

  leavingTwice() {
    const { rooms, show, names, a, b } = roomsOnTrial();
    rooms.set("cats", a, here("Ana"));
    rooms.set("dogs", b, here("Ben"));
    for (const room of ["dogs", "dogs", "cats", "fish"]) rooms.leave(room, b);
    return [show("cats"), names()];
  },

  tabs: () => ({
    once: listOf(onePerName([here("Ana"), here("Ben"), here("Ana")])),
    typing: listOf(
      onePerName([
        ...[typing("Ana"), here("Ben"), here("Ana"), typing("Ben"), here("Ben")],
        ...[here("Cy"), typing("Di"), typing("Di"), here("Cy")],
      ]),
    ),
    odd: listOf(onePerName([here("__proto__"), here("constructor")])),
  }),

  patches: () => ({
    mixed: patchOf([here("Ana"), here("Cy")], [here("Ben"), here("Ana"), typing("Di")]),
    came: patchOf([here("Ana")], [here("Ben"), here("Ana")]),
    went: patchOf([here("Ana"), here("Ben"), typing("Cy")], [here("Ben")]),
    typed: patchOf([here("Ana"), typing("Ben")], [typing("Ana"), here("Ben")]),
    same: patchOf([here("Ana"), typing("Ben")], [typing("Ben"), here("Ana")]),
    odd: patchOf([here("constructor")], [here("__proto__")]),
  }),

  story,

  oneTick: () => ticksFor([10, 20, 30]),
  laterTicks: () => ticksFor([10, 340, 1070]),
  busyTicks: () => ticksFor(EVERY_40_MS),
  lateTicks: () => ticksFor(EVERY_40_MS, 7),
  earlyTicks: () => ticksFor([10, 99], -1),
};

export type RoomTrials = typeof trials;
serveTrials(trials, steady);
