// Part two's checks try the learner's pieces by themselves. A harness is a program
// that imports each piece as "#learner/STEP/FILE", and serves trials: each tells what it saw.
// For the type checker that import is the solution's file. In a check it is the learner's.
import { fileURLToPath } from "node:url";
import request from "supertest";
import { TRIAL } from "../../limits.ts";
import { type App, blame, type Check, expect, fail, type MistakeId } from "../kit.ts";

/** What a harness gives to `serveTrials`. Each harness exports the type of its own. */
export type Trials = Record<string, (plan: never) => unknown>;
type Plan<Trial extends Trials[string]> =
  Parameters<Trial> extends [] ? object : Parameters<Trial>[0];
/** A trial's result has been through JSON, so it must be plain data. */
export type Seen<Trial extends Trials[string]> = Awaited<ReturnType<Trial>>;

async function startHarness(check: Check, harness: URL, env = {}): Promise<App> {
  const entry = fileURLToPath(harness);
  const app = await check.start({ entry, learner: check.subject.folder, env });
  return Object.assign(app, { loopMeans: "never-ends", isHarness: true });
}

/** What a trial saw. The two mistakes are those of one that never ends, and one that throws. */
async function seenIn<T>(
  app: App,
  reply: PromiseLike<request.Response>,
  ifItHangs: MistakeId,
  ifItThrows: MistakeId = null,
): Promise<T> {
  const ended = await app.outcome(reply);
  if (ended?.status !== "fulfilled") {
    fail({ mistake: ifItHangs, expected: "that it ends", got: "It waits for ever." });
  }
  if (!ended.value.ok) fail({ mistake: ifItThrows, expected: "no error", got: "Your code threw." });
  return ended.value.body;
}

/** Starts a harness. Gives a function that runs its trials, while the check moves the clock. */
export async function startTrials<All extends Trials>(check: Check, harness: URL, env = {}) {
  const app = await startHarness(check, harness, env);
  function trial<Name extends keyof All & string>(
    name: Name,
    plan: Plan<All[Name]>,
    tried: string,
    ifItHangs: MistakeId = "never-ends",
    ifItThrows: MistakeId = null,
  ): Promise<Seen<All[Name]>> {
    app.tried = tried;
    return seenIn(app, request(app.url).post(`/${name}`).send(Object(plan)), ifItHangs, ifItThrows);
  }
  return Object.assign(trial, { app });
}

/** Gives a function that runs one trial in a fresh harness. The trial moves the clock itself. */
export function soloTrials<All extends Trials>(harness: URL) {
  return async function trial<Name extends keyof All & string>(
    check: Check,
    name: Name,
    tried: string,
    ifItThrows: MistakeId = null,
  ): Promise<Seen<All[Name]>> {
    const app = await startHarness(check, harness);
    app.tried = tried;
    let done = false;
    const reply = Promise.resolve(request(app.url).post(`/${name}`));
    void Promise.allSettled([reply]).then(() => (done = true));

    /** Goes on for a number of rounds and for real time too, since a hash is made in real time. */
    async function whileNotDone(rounds: number, round: () => Promise<void>): Promise<void> {
      const end = performance.now() + TRIAL.ms;
      for (let i = 0; !done && (i < rounds || performance.now() < end); i++) await round();
    }
    // Settling is how an endless loop gets noticed.
    await whileNotDone(TRIAL.rounds, () => app.settle());
    // By now it is waiting for a timer of the learner's, or for ever.
    await whileNotDone(TRIAL.timerRounds, () => app.wait(100));
    return seenIn<Seen<All[Name]>>(app, reply, "never-ends", ifItThrows);
  };
}

/** What was seen must be exactly this. Both are in words, so a failure can show them as they are. */
export function expectSeen(
  seen: string | string[],
  wanted: string | string[],
  mistake: MistakeId,
): void {
  const [got, expected] = [seen, wanted].map((lines) => [lines].flat().join("\n") || "nothing");
  expect(got, blame(mistake, expected, got)).toBe(expected);
}

/** What happened, in order, for a failure to show. */
export const inWords = (log: string[]): string => log.join(", then ") || "nothing";

export function expectLog(found: string[], wanted: string[], mistake: MistakeId, error = ""): void {
  const got = `${inWords(found)}\n${error}`.trim();
  expect(
    found,
    blame(mistake, wanted.length > 0 ? inWords(wanted) : "that nothing happens", got),
  ).toEqual(wanted);
}
