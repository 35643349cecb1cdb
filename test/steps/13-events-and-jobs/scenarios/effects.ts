import { MAX_KEY_LENGTH } from "../../../../shared/chat/service/chat-methods.ts";
import {
  expectThat,
  inWords,
  isSame,
  orElse,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type AddedJob, shown } from "./stand-ins.ts";
import { callsInWords, DATA, type Effects, type Ran, watchedEffects } from "./watched-effects.ts";

const later = (id: string): AddedJob => ({ id, kind: "send-later", data: DATA });
const posted = (messages: string[]): string => `Posted "${messages.join('", then "')}"`;

/** A run of a job whose work succeeds: there must be a handler, and it must succeed too. */
function expectHandled({ hasHandler, error }: Ran, kind: string): void {
  const expected = `a handler for "${kind}" that succeeds`;
  expectThat(hasHandler, "handler-missing", expected, "handlers has none.");
  expectThat(error === undefined, null, expected, `It throws: ${error}`);
}

function expectFailed({ error }: Ran): void {
  expectThat(
    error !== undefined,
    "work-not-awaited",
    "that the handler rejects too",
    "It succeeds.",
  );
}

function expectCalledAgain({ calls }: Ran, name: string): void {
  const isCalled = calls.some((call) => call.name === name);
  expectThat(isCalled, "repeat-skipped", `another call of ${name}`, callsInWords(calls));
}

/** Runs mention jobs, and gives the ids that they told of. A job for each name tells nobody twice. */
async function tell({ run }: Effects, jobs: AddedJob[]): Promise<{ first: Ran; told: string }> {
  const ran: Ran[] = [];
  for (const job of jobs) ran.push(await run(job));
  const calls = ran.flatMap((each) => each.calls);
  const told = calls.map(
    ({ name, given }) => `${name}(${given.length > 0 ? shown(given[0]) : ""})`,
  );
  return { first: ran[0], told: inWords([...new Set(told)]) };
}

export async function mentionBecomesJob(): Promise<void> {
  const messages = ["Lunch, @Ben?"];
  const effects = watchedEffects(posted(messages));
  const jobs = await effects.jobsFor(messages);

  trying(`${posted(messages)}, which has the id 'message-1'. Then its job ran.`);
  const { first, told } = await tell(effects, jobs);
  expectHandled(first, "mention");
  const wanted = "tellMentioned('message-1')";
  const isOfJob = told.includes(`('${jobs[0].id}')`);
  const got = told + (isOfJob ? ". That is the id of the job." : "");
  expectThat(told === wanted, isOfJob ? "job-id-as-message-id" : "handler-missing", wanted, got);
}

function postsThree(): Promise<AddedJob[]> {
  const messages = ["Lunch, @Ben?", "@Ben and @Cy, come on", 'And you, @"Di Lima"?'];
  return watchedEffects(posted(messages)).jobsFor(messages);
}

async function tellsAfterRestart(jobs: AddedJob[]): Promise<void> {
  const tried = "Posted three messages with mentions. The server restarted. Then the jobs ran.";
  const { first, told } = await tell(watchedEffects(tried), jobs);
  const wanted = inWords([1, 2, 3].map((n) => `tellMentioned('message-${n}')`));
  const cause = { "job-needs-memory": !first.hasHandler || !told.includes("message-") };
  const got = first.hasHandler ? told : 'After the restart, "mention" has no handler.';
  expectThat(told === wanted, cause, wanted, got);
}

export const jobSurvivesRestart = [postsThree, tellsAfterRestart];

export async function tellsInNextAttempt(): Promise<void> {
  const { jobsFor, run } = watchedEffects(posted(["@Ben"]));
  const [job] = await jobsFor(["@Ben"]);

  trying('Ran a "mention" job, and tellMentioned rejected. Then ran it again.');
  expectFailed(await run(job, 1, true));
  expectCalledAgain(await run(job, 2), "tellMentioned");
}

const THREE_RUNS =
  "Ran job-1, job-2 and job-1 again. Both jobs have the same data, a long message.";

/** The run of this number must send the job's data once. Gives the key that it sent it with. */
function keyOf(ran: Ran, number: number): unknown {
  expectHandled(ran, "send-later");
  const { calls } = ran;
  const expected = "one call of send in each run, with the job's data first";
  const got = `Run ${number} calls ${callsInWords(calls)}.`;
  expectThat(calls.length < 2, null, expected, got);
  const cause = calls.length === 0 && number > 1 ? "repeat-skipped" : "handler-missing";
  expectThat(calls[0]?.name === "send" && isSame(calls[0].given[0], DATA), cause, expected, got);
  return calls[0].given[1];
}

async function sendsWithKeys(): Promise<unknown[]> {
  const { run } = watchedEffects(THREE_RUNS);
  const ran = [await run(later("job-1")), await run(later("job-2")), await run(later("job-1"), 2)];
  const [one, two, again] = ran.map((each, i) => keyOf(each, i + 1));
  const got = callsInWords(ran.flatMap(({ calls }) => calls));
  const same = "the same key, as text, in both runs of job-1";
  expectThat(typeof one === "string" && again === one, "effect-twice", same, got);
  expectThat(two !== one, "key-too-wide", "another key for job-2", got);
  const limit = `a key of at most ${MAX_KEY_LENGTH} characters`;
  expectThat(one.length <= MAX_KEY_LENGTH, "key-too-long", limit, `It has ${one.length}.`);
  return [two, one];
}

async function keepsKeysAfterRestart(before: unknown[]): Promise<void> {
  const tried = `${THREE_RUNS} The server restarted, and they ran again: job-2, then job-1.`;
  const { run } = watchedEffects(tried);
  const keys = [keyOf(await run(later("job-2"), 2), 4), keyOf(await run(later("job-1"), 3), 5)];
  const expected = `the keys as before: ${before[0]} and ${before[1]}`;
  expectThat(isSame(keys, before), "effect-twice", expected, `${keys[0]} and ${keys[1]}`);
}

export const sendsOnceForEachJob = [sendsWithKeys, keepsKeysAfterRestart];

export async function failsWithItsWork(): Promise<void> {
  const { run } = watchedEffects('Ran a "send-later" job, and send rejected.');
  expectFailed(await run(later("job-9"), 1, true));
}

export async function sendsInNextAttempt(): Promise<void> {
  const { run } = watchedEffects('Ran a "send-later" job, and send rejected. Then ran it again.');
  await run(later("job-9"), 1, true);
  expectCalledAgain(await run(later("job-9"), 2), "send");
}

export async function addsNoNeedlessJob(): Promise<void> {
  orElse("a message that mentions nobody gets a job");
  const messages = ["Write to ana@chat.example"];
  const { added, post } = watchedEffects(posted(messages));
  await post(messages);
  expectThat(added.length === 0, "needless-job", "no job", "A job was added.");
}
