import * as theirs from "#learner/10-rooms-and-presence/broadcast.ts";
import {
  collectGarbage,
  endOfTurn,
  expectSeen,
  expectThat,
  factory,
  orElse,
  pass,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { FrameReader } from "../../../../shared/wire/frames.ts";
import { holdsAll } from "./lists.ts";

const createBroadcast = factory("createBroadcast", theirs.createBroadcast);
const TEXT_FRAME = 0x81;
const listed = (texts: string[]): string => texts.join(", ") || "nothing";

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
  return { write, writes, texts };
}

export async function deliversInOrder(): Promise<void> {
  let tried =
    "In one turn: a frame to nobody, 1 to a Set of Ana and Ben, 2 to Ana, and 3 to that Set again, which now holds Ana and Cy.";
  trying(tried);
  const broadcast = createBroadcast();
  const [ana, ben, cy] = [reader(), reader(), reader()];
  const got = [ana.texts, ben.texts, cy.texts];
  const inWords = (all: string[][]) =>
    ["Ana", "Ben", "Cy"].map((name, i) => `${name}: ${listed(all[i])}`);
  let framesSoFar = 0;

  /** Looks at the end of this turn, and a second later. `ifSilent`: if the turn writes nothing. */
  async function expectFrames(ifSilent: string, ...wanted: string[][]): Promise<void> {
    await endOfTurn();
    const inTime = inWords(got);
    await pass(1000);
    const signs = {
      "not-a-frame": /not|damaged/.test(`${got}`),
      "frames-go-astray": got.some((texts, i) => !holdsAll(wanted[i], texts)),
      "queue-not-reset": got.some((texts) => new Set(texts).size < texts.length),
      "frames-lost": got.some((texts, i) => !holdsAll(texts, wanted[i])),
    };
    expectSeen(inWords(got), inWords(wanted), got.flat().length === framesSoFar ? ifSilent : signs);
    trying(`${tried} A look at the end of the turn.`);
    expectSeen(inTime, inWords(wanted), "written-too-late");
    framesSoFar = got.flat().length;
  }

  const room = new Set([ana, ben]);
  broadcast([], { text: "for nobody" });
  broadcast(room, { text: "1" });
  broadcast([ana], { text: "2 é" });
  room.add(cy).delete(ben);
  broadcast(room, { text: "3" });
  await expectFrames("frames-never-written", ["1", "2 é", "3"], ["1"], ["3"]);

  tried += " In a later turn: 4 to Ana and Ben.";
  trying(tried);
  broadcast([ana, ben], { text: "4" });
  await expectFrames("queue-not-reset", ["1", "2 é", "3", "4"], ["1", "4"], ["3"]);

  tried += " In a third: 5 to Cy.";
  trying(tried);
  broadcast([cy], { text: "5" });
  await expectFrames("frames-never-written", ["1", "2 é", "3", "4"], ["1", "4"], ["3", "5"]);
}

export async function encodesOnce(): Promise<void> {
  trying("One envelope for 50 readers");
  const { byteLength } = Buffer;
  let [texts, frames] = [0, 0];
  const readers = Array.from({ length: 50 }, reader);
  Buffer.byteLength = (text, ...rest) => {
    if (text === '{"text":"Hello"}') frames++;
    return byteLength(text, ...rest);
  };
  try {
    createBroadcast()([...readers], { toJSON: () => ++texts && { text: "Hello" } });
    await pass();
  } finally {
    Buffer.byteLength = byteLength;
  }
  const cause = { "encoded-for-each": texts >= 50 || frames >= 50 };
  const once = "one call of JSON.stringify, and one of textFrame";
  expectThat(
    texts === 1 && frames < 50,
    cause,
    once,
    `JSON.stringify: ${texts}, and textFrame: ${frames}`,
  );
  // When a frame is written, and how often, belongs to the next task.
  const written = listed(readers[0].texts);
  const got = `A reader gets ${written}.`;
  expectThat(/^(Hello|nothing)/.test(written), "not-a-frame", "the envelope's frame", got);
}

export async function writesTogether(): Promise<void> {
  trying("Two turns. In each, ten envelopes for Ana and five for Ben, with an await between.");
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
  const inWords = ([a, b, c, d]: number[]) =>
    `writes to Ana: ${a}, then ${c}; to Ben: ${b}, then ${d}`;
  const cause = { "one-write-per-frame": Math.max(...writes) > 1 };
  expectSeen(inWords(writes), inWords([1, 1, 1, 1]), cause);
}

export async function forgetsReaders(): Promise<void> {
  orElse("every socket stays in memory for ever");
  trying("20 readers each get one frame, and go away.");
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
  const got = `${kept} of the 20 readers are still in memory.`;
  expectThat(kept < 10, "readers-never-forgotten", "that they are let go", got);
}
