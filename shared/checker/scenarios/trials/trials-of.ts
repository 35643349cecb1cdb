// Part two's checks try the learner's functions by themselves. Such a check is a trial: it acts
// and asserts beside the learner's code, in a harness that runs in the server's place (serve.ts).
// This is the checker's end. Only the finding comes back to it.
import { randomUUID } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import request from "supertest";
import { type App, blame, Cannot, type Check, fail } from "../kit.ts";
import type { Notes, Reply, Topics } from "./serve.ts";

type Env = Record<string, string>;
type Scenarios<All> = {
  [Topic in keyof All]: Record<keyof All[Topic], (check: Check) => Promise<void>>;
};

/** Starts scenarios/harness.ts, beside a step's test file, with the learner's files loaded anew. */
async function startHarness(check: Check, testUrl: string, env: Env = {}): Promise<App> {
  const entry = fileURLToPath(new URL("scenarios/harness.ts", testUrl));
  const app = await check.start({ entry, learner: check.subject.folder, env });
  return Object.assign(app, { loopMeans: "never-ends", isHarness: true });
}

/** The scenario that only loads the learner's files. `whyNot` says what this computer lacks. */
export function filesLoad(testUrl: string, whyNot?: () => string | undefined) {
  return async (check: Check): Promise<void> => {
    const reason = whyNot?.();
    if (reason) throw new Cannot(reason);
    await startHarness(check, testUrl);
  };
}

/** Runs one part of a trial. The clock is moved only if that waits for a timer of the learner's. */
async function runPart(check: Check, app: App, path: string, earlier: unknown): Promise<Reply> {
  const notesFile = join(check.run.scratch, `${randomUUID()}.jsonl`);
  writeFileSync(notesFile, "");
  const notes: Notes = {};
  const asked = request(app.url).post(path).send({ notesFile, earlier });
  const ended = await app.outcome(asked).finally(() => {
    const lines = readFileSync(notesFile, "utf8").split("\n").slice(0, -1);
    Object.assign(notes, ...lines.map((line) => JSON.parse(line)));
    app.tried = notes.tried;
    if (notes.task) check.task = notes.task;
    if (notes.problem) check.orElse(notes.problem);
  });

  if (ended?.status !== "fulfilled")
    fail(blame("never-ends", "your code finishes", "It never stops waiting."));
  if (!ended.value.ok)
    fail(blame(notes.ifItThrows ?? null, "no error", "Your code threw an error."));
  return ended.value.body;
}

/** An object that has every name. The type checker knows which ones there really are. */
const byName = (make: (name: string) => unknown): object =>
  new Proxy({}, { get: (_, name: string) => make(name) });

/** A scenario for each trial of a step's harness. Only the harness's type may be imported here. */
export function trialsOf<All extends Topics>(
  testUrl: string,
  envFor?: (check: Check) => Promise<Env>,
): Scenarios<All> {
  const scenario = (topic: string, name: string) => async (check: Check) => {
    let reply: Reply | undefined;
    for (let part = 0; !reply?.isLast; part++) {
      const app = await startHarness(check, testUrl, await envFor?.(check));
      reply = await runPart(check, app, `/${topic}/${name}/${part}`, reply?.gave);
      if (reply.found) fail(reply.found);
    }
  };
  return byName((topic) => byName((name) => scenario(topic, name))) as Scenarios<All>;
}
