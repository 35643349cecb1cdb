// What step 10's checks do with rooms.ts, presence.ts and broadcast.ts.
import { createBroadcast } from "learner/broadcast.ts";
import { createTicker, onePerName, patchBetween } from "learner/presence.ts";
import { createRooms } from "learner/rooms.ts";
import { TICK_MS } from "../../../shared/chat/calls/rooms.ts";
import { FrameReader } from "../../../shared/wire/frames.ts";
import { clock, endOfTurn, pass, steady } from "./surroundings.ts";
import { serveTrials } from "./trial-server.ts";

const EVERY_40_MS = Array.from({ length: 12 }, (_, i) => 10 + i * 40);
const here = (name: string) => ({ name, typing: false });
const typing = (name: string) => ({ name, typing: true });

/** In words, and sorted, since no order is asked for. */
function listOf(items: unknown): string {
  if (!Array.isArray(items)) return `not an array: ${JSON.stringify(items)}`;
  const words = items.map((item) => {
    if (typeof item?.typing !== "boolean") return typeof item === "string" ? item : `${item}`;
    return item.typing ? `${item.name} (typing)` : item.name;
  });
  return words.sort().join(", ") || "none";
}

function patchOf(before: object[], after: object[]): string {
  const patch = patchBetween(before, after);
  return patch ? `changed: ${listOf(patch.changed)}; left: ${listOf(patch.left)}` : "no patch";
}

function roomsOnTrial() {
  const rooms = createRooms();
  const show = (room: string) => `in ${room}: ${listOf(rooms.peopleIn(room))}`;
  return { rooms, show, names: () => `rooms: ${listOf(rooms.names())}`, a: {}, b: {}, c: {} };
}

/** When the work was done, if it is asked for at these times. Each timer fires `lateMs` late. */
async function ticksFor(asks: number[], lateMs = 0) {
  const { setTimeout: onTime, setInterval: repeat } = clock;
  const late = (work, ms = 0, ...rest) => onTime(work, Math.max(ms, 1) + lateMs, ...rest);
  // Node counts each wait of an interval from the moment when the one before really ended.
  const lateAgain = (work, ms = 0, ...rest) => repeat(work, ms + lateMs, ...rest);
  Object.assign(clock, { setTimeout: late, setInterval: lateAgain });
  const [started, done] = [clock.now, []];
  const ask = createTicker(() => done.push(clock.now - started));
  for (const at of asks) {
    await pass(started + at - clock.now);
    ask();
  }
  await pass(3 * TICK_MS);
  return done;
}

function reader() {
  const [writes, texts, frames] = [[], [], new FrameReader()];
  function write(bytes: unknown): void {
    writes.push(bytes);
    if (!(bytes instanceof Uint8Array)) return void texts.push("something that is not bytes");
    for (const { payload } of frames.add(Buffer.from(bytes))) {
      texts.push(/^\{"text":"(.*)"\}$/.exec(`${payload}`)?.[1] ?? "a damaged frame");
    }
  }
  return { write, writes, got: () => texts.join(", ") || "nothing" };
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
    return { first, changed, listeners: [show("dogs"), show("fish"), names()] };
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
    rooms.set("cats", b, here("Ana"));
    rooms.set("cats", c);
    rooms.leave("cats", a);
    const one = [show("cats"), show("dogs")];
    rooms.leave("cats", b);
    const listener = [show("cats"), names()];
    rooms.leave("cats", c);
    return { one, listener, last: [show("cats"), names()] };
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
    typing: listOf(onePerName([typing("Ana"), here("Ana"), here("Ben"), typing("Ben")])),
    odd: listOf(onePerName([here("__proto__"), here("constructor")])),
  }),

  patches: () => ({
    came: patchOf([here("Ana")], [here("Ben"), here("Ana")]),
    went: patchOf([here("Ana"), here("Ben"), typing("Cy")], [here("Ben")]),
    typed: patchOf([here("Ana"), typing("Ben")], [typing("Ana"), here("Ben")]),
    same: patchOf([here("Ana"), typing("Ben")], [typing("Ben"), here("Ana")]),
    odd: patchOf([here("constructor")], [here("__proto__")]),
  }),

  oneTick: () => ticksFor([10, 20, 30]),
  laterTicks: () => ticksFor([10, 340, 1070]),
  busyTicks: () => ticksFor(EVERY_40_MS),
  lateTicks: () => ticksFor(EVERY_40_MS, 7),

  async delivery() {
    const broadcast = createBroadcast();
    const [ana, ben, cy] = [reader(), reader(), reader()];
    const seen = () => [`Ana: ${ana.got()}`, `Ben: ${ben.got()}`, `Cy: ${cy.got()}`];
    const room = new Set([ana, ben]);
    broadcast([], { text: "for nobody" });
    broadcast(room, { text: "1" });
    broadcast([ana], { text: "2 é" });
    room.add(cy).delete(ben);
    broadcast(room, { text: "3" });
    await endOfTurn();
    const inTime = seen();
    await pass(1000);
    const first = seen();
    broadcast([ana, ben], { text: "4" });
    await pass(1000);
    return { inTime, first, second: seen() };
  },

  async encoding() {
    const { byteLength } = Buffer;
    const [texts, frames] = [[], []];
    const envelope = { toJSON: () => texts.push(1) && { text: "Hello" } };
    Buffer.byteLength = (text, ...rest) => {
      if (text === '{"text":"Hello"}') frames.push(1);
      return byteLength(text, ...rest);
    };
    try {
      createBroadcast()(Array.from({ length: 50 }, reader), envelope);
      await pass();
    } finally {
      Buffer.byteLength = byteLength;
    }
    return { texts: texts.length, frames: frames.length };
  },

  async gathering() {
    const [broadcast, ana] = [createBroadcast(), reader()];
    for (let i = 1; i <= 10; i++) {
      broadcast([ana], { text: `${i}` });
      await new Promise((resolve) => process.nextTick(resolve));
    }
    await pass();
    return `writes: ${ana.writes.length}`;
  },
};

serveTrials(trials, steady);
