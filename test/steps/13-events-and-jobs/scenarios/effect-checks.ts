import { isDeepStrictEqual } from "node:util";
import { MAX_KEY_LENGTH } from "../../../../shared/chat/service/chat-methods.ts";
import { blame, type Check, expect, fail } from "../../../../shared/checker/scenarios/kit.ts";
import { inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { startHarness } from "./harness.ts";
import type { Call, EffectsPlan, HandlerRun, JobRun } from "./job-trials.ts";

const DATA = { accountId: "ana", room: "lobby", message: "Soup at noon! ".repeat(8) };
const later = (id: string, attempts = 1): JobRun => ({
  id,
  kind: "send-later",
  data: DATA,
  attempts,
});
const isData = (value: unknown): boolean => isDeepStrictEqual(value, DATA);

function shown(calls: Call[]): string {
  const one = ({ value, shown }: Call["given"][number]): string =>
    isData(value) ? "the job's data" : shown.replace(/^(.{60}).+/s, "$1…");
  return inWords(calls.map(({ name, given }) => `${name}(${given.map(one).join(", ")})`));
}

/** A run of a job whose work succeeds: there must be a handler, and it must succeed too. */
function expectHandled({ hasHandler, error }: HandlerRun, kind: string): void {
  const expected = `a handler for "${kind}" that succeeds`;
  if (!hasHandler) fail({ mistake: "handler-missing", expected, got: "handlers has none." });
  if (error !== undefined) fail({ mistake: null, expected, got: `It throws: ${error}` });
}

const failingOnce = (job: JobRun): JobRun[] => [
  { ...job, broken: true },
  { ...job, attempts: 2 },
];

function expectFailed({ error }: HandlerRun): void {
  const rejects = blame("work-not-awaited", "that the handler rejects too", "It succeeds.");
  expect(error, rejects).toBeDefined();
}

function expectCalledAgain({ calls }: HandlerRun, name: string): void {
  const names = calls.map((call) => call.name);
  expect(names, blame("repeat-skipped", `another call of ${name}`, shown(calls))).toContain(name);
}

/** The ids that these runs of mention jobs told of. A job for each name tells nobody twice. */
function toldIn(ran: HandlerRun[]): string {
  const calls = ran.flatMap((run) => run.calls);
  return inWords([...new Set(calls.map(({ name, given }) => `${name}(${given[0]?.shown ?? ""})`))]);
}

/** Each trial is in a server that has just started. */
const run = async (check: Check, tried: string, plan: EffectsPlan) =>
  (await startHarness(check))("effects", plan, tried);

/** Posts the messages. Gives the jobs that were added. */
async function post(check: Check, messages: string[]): Promise<JobRun[]> {
  const seen = await run(check, `Posted "${messages.join('", then "')}"`, { messages });
  const { listeners, added, dropped, isUnawaited, early } = seen;

  const expected = "a job, which is stored before the listener ends";
  const got = [
    listeners === 0 && 'Nothing listens to "message-posted".',
    isUnawaited && "The listener ends while jobs.add is still at work.",
    early.length > 0 && `The listener itself calls ${shown(early)}.`,
    added.length + dropped.length < messages.length && "A message leaves no job.",
  ].find(Boolean);
  if (got) fail({ mistake: "mention-not-queued", expected, got });
  if (added.length < messages.length) {
    const twice = `jobs.add is given the id "${dropped[0].id}" twice.`;
    fail({ mistake: "jobs-share-id", expected: "a job for each message", got: twice });
  }
  for (const { kind } of added) {
    if (kind !== "mention")
      fail(blame(null, 'a job of the kind "mention"', `Its kind is ${kind}.`));
  }
  return added;
}

export async function mentionBecomesJob(check: Check): Promise<void> {
  const messages = ["Lunch, @Ben?"];
  const runs = await post(check, messages);
  const tried = `Posted "${messages[0]}", which has the id 'message-1'. Then its job ran.`;
  const { ran } = await run(check, tried, { messages, runs });

  expectHandled(ran[0], "mention");
  const wanted = "tellMentioned('message-1')";
  const isOfJob = toldIn(ran).includes(`('${runs[0].id}')`);
  const got = toldIn(ran) + (isOfJob ? ". That is the id of the job." : "");
  const cause = isOfJob ? "job-id-as-message-id" : "handler-missing";
  expect(toldIn(ran), blame(cause, wanted, got)).toBe(wanted);
}

export async function jobSurvivesRestart(check: Check): Promise<void> {
  const messages = ["Lunch, @Ben?", "@Ben and @Cy, come on", 'And you, @"Di Lima"?'];
  const runs = await post(check, messages);
  const tried = `Posted three messages with mentions. The server restarted. Then the jobs ran.`;
  const { ran } = await run(check, tried, { runs });

  const wanted = inWords([1, 2, 3].map((n) => `tellMentioned('message-${n}')`));
  const isForgotten = !ran[0].hasHandler || !toldIn(ran).includes("message-");
  const got = ran[0].hasHandler ? toldIn(ran) : 'After the restart, "mention" has no handler.';
  expect(toldIn(ran), blame(isForgotten ? "job-needs-memory" : null, wanted, got)).toBe(wanted);
}

export async function tellsInNextAttempt(check: Check): Promise<void> {
  const messages = ["@Ben"];
  const [job] = await post(check, messages);
  const tried = 'Ran a "mention" job, and tellMentioned rejected. Then ran it again.';
  const { ran } = await run(check, tried, { messages, runs: failingOnce(job) });

  expectFailed(ran[0]);
  expectCalledAgain(ran[1], "tellMentioned");
}

export async function sendsOnceForEachJob(check: Check): Promise<void> {
  const runs = [later("job-1"), later("job-2"), later("job-1", 2)];
  const tried = "Ran job-1, job-2 and job-1 again. Both jobs have the same data, a long message.";
  const before = await run(check, tried, { runs });
  const restarted = `${tried} The server restarted, and they ran again: job-2, then job-1.`;
  const keys: unknown[] = [];

  function expectSent(each: HandlerRun): void {
    expectHandled(each, "send-later");
    const { calls } = each;
    const expected = "one call of send in each run, with the job's data first";
    const got = `Run ${keys.length + 1} calls ${shown(calls)}.`;
    if (calls.length > 1) fail({ mistake: null, expected, got });
    const isSkipped = calls.length === 0 && keys.length > 0;
    const isSent = calls[0]?.name === "send" && isData(calls[0].given[0]?.value);
    if (!isSent) fail(blame(isSkipped ? "repeat-skipped" : "handler-missing", expected, got));
    keys.push(calls[0].given[1]?.value);
  }
  before.ran.forEach(expectSent);
  const got = shown(before.ran.flatMap(({ calls }) => calls));
  const same = blame("effect-twice", "the same key, as text, in both runs of job-1", got);
  expect([typeof keys[0], keys[2]], same).toEqual(["string", keys[0]]);
  expect(keys[1], blame("key-too-wide", "another key for job-2", got)).not.toBe(keys[0]);
  const { length } = `${keys[0]}`;
  const limit = `a key of at most ${MAX_KEY_LENGTH} characters`;
  if (length > MAX_KEY_LENGTH) fail(blame("key-too-long", limit, `It has ${length}.`));

  const after = await run(check, restarted, { runs: [later("job-2", 2), later("job-1", 3)] });
  after.ran.forEach(expectSent);
  const kept = blame(
    "effect-twice",
    `the keys as before: ${keys[1]} and ${keys[0]}`,
    `${keys[3]} and ${keys[4]}`,
  );
  expect(keys.slice(3), kept).toEqual([keys[1], keys[0]]);
}

export async function failsWithItsWork(check: Check): Promise<void> {
  const runs = [{ ...later("job-9"), broken: true }];
  const { ran } = await run(check, 'Ran a "send-later" job, and send rejected.', { runs });

  expectFailed(ran[0]);
}

export async function sendsInNextAttempt(check: Check): Promise<void> {
  const tried = 'Ran a "send-later" job, and send rejected. Then ran it again.';
  const { ran } = await run(check, tried, { runs: failingOnce(later("job-9")) });

  expectCalledAgain(ran[1], "send");
}

export async function addsNoNeedlessJob(check: Check): Promise<void> {
  check.orElse("a message that mentions nobody gets a job");
  const messages = ["Write to ana@chat.example"];
  const { added } = await run(check, `Posted "${messages[0]}"`, { messages });
  expect(added, blame("needless-job", "no job", "A job was added.")).toEqual([]);
}
