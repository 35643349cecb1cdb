// Part two's checks try the learner's pieces by themselves. A harness is a program in this folder
// that imports each piece as "learner/FILE", and serves trials: each tells what it saw.
import { join } from "node:path";
import request from "supertest";
import { expect } from "vitest";
import { type App, blame, fail, start, target } from "../../kit/index.ts";

async function startHarness(harness: string, files: string[], env = {}): Promise<App> {
  const aliases = Object.fromEntries(
    files.map((file) => [`learner/${file}`, join(target().folder, file)]),
  );
  const app = await start({ entry: join(import.meta.dirname, harness), aliases, env });
  return Object.assign(app, { loopMeans: "never-ends", isHarness: true });
}

/** What a trial saw. The two mistakes are those of one that never ends, and one that throws. */
async function seenIn(app: App, reply, ifItHangs: string, ifItThrows: string | null = null) {
  const ended = await app.outcome(reply);
  if (ended?.status !== "fulfilled") {
    fail({ mistake: ifItHangs, expected: "that it ends", got: "It waits for ever." });
  }
  if (!ended.value.ok) fail({ mistake: ifItThrows, expected: "no error", got: "Your code threw." });
  return ended.value.body;
}

/** Starts a harness. Gives a function that runs its trials, while the check moves the clock. */
export async function startTrials(harness: string, files: string[], env = {}) {
  const app = await startHarness(harness, files, env);
  const trial = (name: string, plan: object, tried: string, ifItHangs = "never-ends") => {
    app.tried = tried;
    return seenIn(app, request(app.url).post(`/${name}`).send(plan), ifItHangs);
  };
  return Object.assign(trial, { app });
}

/** Gives a function that runs one trial in a fresh harness. The trial moves the clock itself. */
export function soloTrials(harness: string, files: string[]) {
  return async function trial(name: string, tried: string, ifItThrows: string | null = null) {
    const app = await startHarness(harness, files);
    app.tried = tried;
    let done = false;
    const reply = Promise.resolve(request(app.url).post(`/${name}`));
    void Promise.allSettled([reply]).then(() => (done = true));

    /** Goes on for a number of rounds and for real time too, since a hash is made in real time. */
    async function whileNotDone(rounds: number, round: () => Promise<void>): Promise<void> {
      const end = performance.now() + 1000;
      for (let i = 0; !done && (i < rounds || performance.now() < end); i++) await round();
    }
    // Settling is how an endless loop gets noticed.
    await whileNotDone(1000, () => app.settle());
    // By now it is waiting for a timer of the learner's, or for ever.
    await whileNotDone(100, () => app.wait(100));
    return seenIn(app, reply, "never-ends", ifItThrows);
  };
}

/** What was seen must be exactly this. Both are in words, so a failure can show them as they are. */
export function expectSeen(seen: string | string[], wanted: string | string[], mistake: string) {
  const [got, expected] = [seen, wanted].map((lines) => [lines].flat().join("\n") || "nothing");
  expect(got, blame(mistake, expected, got)).toBe(expected);
}

/** What happened, in order, for a failure to show. */
export const inWords = (log: string[]): string => log.join(", then ") || "nothing";

export function expectLog(found: string[], wanted: string[], mistake: string, error = ""): void {
  const got = `${inWords(found)}\n${error}`.trim();
  expect(
    found,
    blame(mistake, wanted.length > 0 ? inWords(wanted) : "that nothing happens", got),
  ).toEqual(wanted);
}
