import { setImmediate as endOfTurn } from "node:timers/promises";
import { afterEach, vi } from "vitest";
import { presence } from "../../../../shared/chat/service/presence.ts";
import { roomMethods } from "../../../../shared/chat/service/room-methods.ts";
import { createBroadcast } from "../../../../solutions/10-rooms-and-presence/broadcast.ts";
import { onePerName, patchBetween } from "../../../../solutions/10-rooms-and-presence/presence.ts";
import { createRooms } from "../../../../solutions/10-rooms-and-presence/rooms.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { connectTo } from "../../../support/running-service.ts";
import { serveInProcess } from "../../../support/service-in-process.ts";

const { measure, run } = casesOfStep(10);

afterEach(() => void vi.useRealTimers());

/** Step 10's server with one room, whose ticks come when the test says so. */
async function serveRoom({ newestSnapshot = false } = {}) {
  const room = "club";
  const rooms = createRooms();
  const { service, url } = await serveInProcess({ features: [roomMethods] });
  let tick = () => {};
  function createTicker(work) {
    tick = work;
    return () => {};
  }
  presence(service, rooms, { onePerName, patchBetween, createTicker });
  if (newestSnapshot) {
    const { deliver } = service;
    service.deliver = (readers, frame) => {
      const isSnapshot = frame.command === "presence";
      deliver(readers, isSnapshot ? { ...frame, people: rooms.peopleIn(frame.room) } : frame);
    };
  }

  async function come(user) {
    const { call, frames } = await connectTo(url);
    await call("join", { room });
    await call("set-presence", { room, user, typing: false });
    /** The reply to a call is behind all that was sent to this page before. */
    async function received() {
      await call("who", { room });
      return frames.filter((frame) => frame.room === room && frame.command.startsWith("presence"));
    }
    async function shows(name) {
      let isShown = false;
      for (const { people, changed, left = [] } of await received()) {
        if (people || left.includes(name)) isShown = false;
        isShown ||= (people ?? changed).some((person) => person.name === name);
      }
      return isShown;
    }
    const type = () => call("set-presence", { room, user, typing: true });
    return { received, shows, type, leave: () => call("leave", { room }) };
  }
  return { come, tick };
}

/** A hundred readers and three envelopes, which count what is done with them. */
function countedWork() {
  const counts = { encoded: 0, written: 0 };
  const readers = Array.from({ length: 100 }, () => ({ write: () => counts.written++ }));
  const envelopes = [1, 2, 3].map(() => ({ toJSON: () => counts.encoded++ }));
  return { counts, readers, envelopes, broadcast: createBroadcast() };
}

measure("whole-list", { ten: 10, hundred: 100, thousand: 1000 }, async () => {
  async function namesSent(length) {
    let names = 0;
    const people = Array.from({ length }, (_, i) => ({ name: `Person ${i}`, typing: false }));
    await run("whole-list", { people, send: (_reader, list) => (names += list.length) });
    return names;
  }
  return (await namesSent(100)) / (await namesSent(10));
});

measure(
  "between-ticks",
  {
    "each-change": [["Cleo"], ["Ana"], ["Cleo"]],
    "only-ana": [["Ana"]],
    "ana-and-cleo": [["Ana", "Cleo"]],
  },
  async () => {
    const { come, tick } = await serveRoom();
    const [ana, ben] = [await come("Ana"), await come("Ben")];
    tick();
    const before = (await ben.received()).length;
    const cleo = await come("Cleo");
    await ana.type();
    await cleo.leave();
    tick();
    const patches = (await ben.received()).slice(before);
    return patches.map(({ changed, left }) => [...changed.map(({ name }) => name), ...left]);
  },
);

measure(
  "newest-snapshot",
  { "until-tick": [true, false, false], never: [false, false, false], ghost: [true, true, true] },
  async () => {
    const { come, tick } = await serveRoom({ newestSnapshot: true });
    const [ana, ben] = [await come("Ana"), await come("Ben")];
    await ana.leave();
    const shown = [await ben.shows("Ana")];
    tick();
    shown.push(await ben.shows("Ana"));
    await ben.type();
    tick();
    return [...shown, await ben.shows("Ana")];
  },
);

measure(
  "old-snapshot",
  {
    "next-tick": [false, true, true],
    "at-once": [true, true, true],
    "when-typing": [false, false, true],
  },
  async () => {
    const { come, tick } = await serveRoom();
    const [ana, ben] = [await come("Ana"), await come("Ben")];
    const shown = [await ben.shows("Ana")];
    tick();
    shown.push(await ben.shows("Ana"));
    await ana.type();
    tick();
    return [...shown, await ben.shows("Ana")];
  },
);

measure(
  "burst",
  {
    "three-writes": { encoded: 3, written: 3 },
    "hundred-writes": { encoded: 3, written: 100 },
    "write-each": { encoded: 3, written: 300 },
    "encode-each": { encoded: 100, written: 100 },
  },
  async () => {
    const { counts, readers, envelopes, broadcast } = countedWork();
    const [first, second, third] = envelopes;
    await run("burst", { broadcast, readers, first, second, third });
    await endOfTurn();
    return counts;
  },
);

measure("one-at-a-time", { "two-hundred": 200, "nearly-all": 297, none: 0 }, async () => {
  vi.useFakeTimers();
  const { counts, readers, envelopes, broadcast } = countedWork();
  for (const [i, envelope] of envelopes.entries()) {
    setTimeout(() => broadcast(readers, envelope), i * 20);
  }
  await vi.runAllTimersAsync();
  return 300 - counts.written;
});
