// What step 10's checks do with broadcast.ts.
import { createBroadcast as theirs } from "#learner/10-rooms-and-presence/broadcast.ts";
import {
  collectGarbage,
  endOfTurn,
  pass,
  steady,
} from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import { factory, serveTrials } from "../../../../shared/checker/scenarios/trials/trial-server.ts";
import { FrameReader } from "../../../../shared/wire/frames.ts";

const createBroadcast = factory("createBroadcast", theirs);
const TEXT_FRAME = 0x81;

function reader() {
  const writes: unknown[] = [];
  const texts: string[] = [];
  const frames = new FrameReader();
  function write(bytes: unknown): void {
    writes.push(bytes);
    if (!(bytes instanceof Uint8Array)) return void texts.push("something that is not bytes");
    if (bytes.length > 0 && bytes[0] !== TEXT_FRAME)
      return void texts.push("bytes that are not a frame");
    for (const { payload } of frames.add(Buffer.from(bytes))) {
      texts.push(/^\{"text":"(.*)"\}$/.exec(`${payload}`)?.[1] ?? "a damaged frame");
    }
  }
  return { write, writes, got: () => texts.join(", ") || "nothing" };
}

const trials = {
  async delivery() {
    const broadcast = createBroadcast();
    const [ana, ben, cy] = [reader(), reader(), reader()];
    const seen = () => [`Ana: ${ana.got()}`, `Ben: ${ben.got()}`, `Cy: ${cy.got()}`];
    /** What the readers have at the end of this turn, and a second later. */
    async function afterTurn() {
      await endOfTurn();
      const inTime = seen();
      await pass(1000);
      return { inTime, atLast: seen() };
    }
    const room = new Set([ana, ben]);
    broadcast([], { text: "for nobody" });
    broadcast(room, { text: "1" });
    broadcast([ana], { text: "2 é" });
    room.add(cy).delete(ben);
    broadcast(room, { text: "3" });
    const first = await afterTurn();
    broadcast([ana, ben], { text: "4" });
    const second = await afterTurn();
    broadcast([cy], { text: "5" });
    return [first, second, await afterTurn()];
  },

  async encoding() {
    const { byteLength } = Buffer;
    const calls = { texts: 0, frames: 0 };
    const envelope = { toJSON: () => ++calls.texts && { text: "Hello" } };
    const readers = Array.from({ length: 50 }, reader);
    Buffer.byteLength = (text, ...rest) => {
      if (text === '{"text":"Hello"}') calls.frames++;
      return byteLength(text, ...rest);
    };
    try {
      createBroadcast()([...readers], envelope);
      await pass();
    } finally {
      Buffer.byteLength = byteLength;
    }
    return { ...calls, written: readers[0].got() };
  },

  async gathering() {
    const [broadcast, ana, ben] = [createBroadcast(), reader(), reader()];
    const writes: number[] = [];
    for (const _turn of [1, 2]) {
      for (let i = 1; i <= 10; i++) {
        broadcast(i % 2 === 0 ? [ana, ben] : [ana], { text: `${i}` });
        await new Promise((resolve) => process.nextTick(resolve));
      }
      await pass();
      writes.push(ana.writes.splice(0).length, ben.writes.splice(0).length);
    }
    return writes;
  },

  async memory() {
    const broadcast = createBroadcast();
    const readers: WeakRef<object>[] = [];
    // In a function of its own, so that no variable of this trial keeps a reader.
    function writeToNewReader(): WeakRef<object> {
      const one = reader();
      broadcast([one], { text: "Goodbye" });
      return new WeakRef(one);
    }
    for (let n = 0; n < 20; n++) {
      readers.push(writeToNewReader());
      await pass();
    }
    await collectGarbage();
    const kept = readers.filter((each) => each.deref()).length;
    // The server goes on using it, so it must not be collected with all that it holds.
    broadcast([], {});
    return kept;
  },
};

export type BroadcastTrials = typeof trials;
serveTrials(trials, steady);
