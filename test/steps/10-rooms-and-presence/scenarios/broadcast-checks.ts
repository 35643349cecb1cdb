// What must be true of step 10's broadcast.ts.
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter, shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import type { BroadcastTrials } from "./broadcast-trials.ts";
import { framesCause } from "./room-causes.ts";

const trial = soloTrials<BroadcastTrials>(new URL("broadcast-trials.ts", import.meta.url));

export async function deliversInOrder(check: Check): Promise<void> {
  const turns = [
    "In one turn: a frame to nobody, 1 to a Set of Ana and Ben, 2 to Ana, and 3 to that Set again, which now holds Ana and Cy.",
    "In a later turn: 4 to Ana and Ben.",
    "In a third: 5 to Cy.",
  ];
  const seen = await trial(check, "delivery", turns.join(" "));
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
}

export async function encodesOnce(check: Check): Promise<void> {
  const { texts, frames, written } = await trial(check, "encoding", "One envelope for 50 readers");
  const got = `JSON.stringify: ${texts}, and textFrame: ${frames}`;
  const cause = shownCause({ "encoded-for-each": texts >= 50 || frames >= 50 });
  const once = blame(cause, "one call of JSON.stringify, and one of textFrame", got);
  expect(texts === 1 && frames < 50, once).toBe(true);
  // When a frame is written, and how often, belongs to the next task.
  const isFrame = blame("not-a-frame", "the envelope's frame", `A reader gets ${written}.`);
  expect(written, isFrame).toMatch(/^(Hello|nothing)/);
}

export async function writesTogether(check: Check): Promise<void> {
  const tried =
    "Two turns. In each, ten envelopes for Ana and five for Ben, with an await between.";
  const writes = await trial(check, "gathering", tried);
  const cause = shownCause({ "one-write-per-frame": Math.max(...writes) > 1 });
  const inWords = ([a, b, c, d]: number[]) =>
    `writes to Ana: ${a}, then ${c}; to Ben: ${b}, then ${d}`;
  expectSeen(inWords(writes), inWords([1, 1, 1, 1]), cause);
}

export async function forgetsReaders(check: Check): Promise<void> {
  check.orElse("every socket stays in memory for ever");
  const kept = await trial(check, "memory", "20 readers each get one frame, and go away.");
  const got = `${kept} of the 20 readers are still in memory.`;
  expect(kept, blame("readers-never-forgotten", "that they are let go", got)).toBeLessThan(10);
}
