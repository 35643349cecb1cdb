import { runJob } from "#learner/13-events-and-jobs/worker.ts";
import type { Job, JobStore } from "../../../../shared/chat/service/job-store.ts";
import {
  aMoment,
  type Cause,
  clock,
  ending,
  endOfTurn,
  expectLog,
  expectThat,
  isSame,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { actor, claimed, shown } from "./stand-ins.ts";

const CALLED = "the handler is called with the job";
const PAUSES = [1000, 2000, 4000, 8000];
const FAILURES = ["rejects", "throws", "rejects with a text", "throws a text"];

function when(runAt: number): string {
  if (!Number.isFinite(Number(runAt))) return `at ${shown(runAt)}, which is not a time`;
  const pause = runAt - Date.now();
  return pause < -1e12 ? `at ${runAt}, which is decades ago` : `in ${pause} ms`;
}

/** Gives runJob one attempt of a job. With `finishFails`, the store's reply to `finish` is lost. */
async function run(attempts: number, { does = "", kind = "mail", finishFails = false } = {}) {
  const [log, reasons]: [string[], unknown[]] = [[], []];
  const isTheJob = (given?: Job): boolean => given?.id === "job-1" && given.attempts === attempts;
  let [fault, writing] = ["", 0];
  async function settle(given: Job, entry: string, reason?: unknown): Promise<void> {
    reasons.push(reason);
    log.push(entry);
    // The store knows a claim by its id and its attempt.
    if (!isTheJob(given)) fault = `It is given ${shown(given)}, not the job as it came.`;
    writing++;
    await aMoment();
    writing--;
    if (finishFails && entry === "finish") throw new Error("The database did not answer.");
  }
  const jobs: Partial<JobStore> = {
    finish: (given) => settle(given, "finish"),
    retry: (given, runAt, reason) => settle(given, `retry ${when(runAt)}`, reason),
    giveUp: (given, reason) => settle(given, "giveUp", reason),
  };
  const act = actor(log, "the handler", does);
  function handler(given: Job): unknown {
    clock.setSystemTime(Date.now() + 3000);
    return act(isTheJob(given) && Object(given.data).to === "Ben" ? "the job" : shown(given));
  }
  const other = actor(log, "the handler of another kind");
  const handlers = new Map(Object.entries({ print: other, mail: handler, ring: other }));
  const job = claimed({ id: "job-1", kind, data: { to: "Ben" } }, attempts);
  const { error } = await ending(() => runJob(job, handlers, jobs as JobStore));
  if (writing > 0) fault ||= "runJob ends before that call has ended.";
  if (error !== undefined) log.push("runJob throws");
  await endOfTurn();
  const [reason] = reasons;

  /** The log must be `wanted`, and its last entry a call that the store could carry out. */
  function expectOutcome(wanted: string[], cause: Cause): void {
    const isText = typeof reason === "string";
    const goesOn =
      log.includes("giveUp") &&
      log.slice(log.indexOf("giveUp") + 1).some((entry) => entry !== "the handler ends");
    const said = isText && reason ? `The reason given: ${reason}` : "";
    expectLog(log, wanted, goesOn ? "goes-on-after-giving-up" : cause, said);

    const [call] = log[log.length - 1].split(" ");
    expectThat(!fault, "outcome-not-stored", `${call} is given the job, and is awaited`, fault);
    if (call === "finish") return;
    const expected = `${call} is given ${log.includes(CALLED) ? "the error" : "a reason"}, as text`;
    const got = `It is given ${isText ? `"${reason}"` : shown(reason)}.`;
    const isTold = isText && (!log.includes(CALLED) || reason.includes("is broken"));
    expectThat(isTold, "failure-not-reported", expected, got);
  }
  /** Whether a retry is the last of this many things that happened. */
  const retriesAs = (count: number) => log.length === count && log[count - 1].startsWith("retry");
  return { log, reason, expectOutcome, retriesAs };
}

export async function finishesAfterHandler(): Promise<void> {
  for (const attempts of [1, 3, 5]) {
    const does = attempts === 3 ? "" : "waits";
    trying(
      `Attempt ${attempts}. The handler ${does ? "takes a while" : "is not async"}, and succeeds.`,
    );
    const { log, expectOutcome } = await run(attempts, { does });
    const wanted = [CALLED, ...(does ? ["the handler ends"] : []), "finish"];
    expectOutcome(wanted, {
      "attempts-miscounted": attempts > 1 && `${log}` === "giveUp",
      "finished-too-soon": isSame(log.toSorted(), wanted.toSorted()),
      "job-not-done": !log.includes(CALLED) || !log.includes("finish"),
    });
  }
}

export async function retriesWithBackoff(): Promise<void> {
  for (const [i, does] of FAILURES.entries()) {
    trying(`Attempt ${i + 1}. After 3 seconds, the handler ${does}.`);
    const { log, expectOutcome, retriesAs } = await run(i + 1, { does });
    const other = log.at(-1) === "giveUp" ? "attempts-miscounted" : "failure-not-retried";
    expectOutcome([CALLED, `retry in ${PAUSES[i]} ms`], retriesAs(2) ? "wrong-backoff" : other);
  }
}

export async function givesUpAtLast(): Promise<void> {
  for (const does of FAILURES) {
    trying(`Attempt 5. The handler ${does}.`);
    const { expectOutcome, retriesAs } = await run(5, { does });
    expectOutcome([CALLED, "giveUp"], { "attempts-miscounted": retriesAs(2) });
  }
}

export async function storesOneOutcome(): Promise<void> {
  for (const attempts of [1, 5]) {
    trying(`Attempt ${attempts}. The handler succeeds, and then jobs.finish rejects.`);
    const { log } = await run(attempts, { finishFails: true });
    const calls = log.filter((entry) => entry !== "runJob throws");
    const isFailed = calls.some((entry) => /^(retry|giveUp)/.test(entry));
    expectLog(calls, [CALLED, "finish"], { "finished-and-retried": isFailed });
  }
}

export async function survivesAnyThrow(): Promise<void> {
  for (const attempts of [1, 5]) {
    trying(`Attempt ${attempts}. The handler rejects with undefined.`, "thrown-undefined");
    const { log, reason } = await run(attempts, { does: "rejects with undefined" });
    const outcome = attempts === 5 ? "giveUp" : `retry in ${PAUSES[0]} ms`;
    expectLog(log, [CALLED, outcome], "thrown-undefined");
    const got = `It is given ${shown(reason)}.`;
    expectThat(typeof reason === "string", "failure-not-reported", "a reason, as text", got);
  }
}

export async function failsWithoutHandler(): Promise<void> {
  for (const attempts of [1, 3, 5]) {
    trying(`Attempt ${attempts} of a job of the kind "fax", which has no handler.`);
    const { log, expectOutcome, retriesAs } = await run(attempts, { kind: "fax" });
    if (attempts === 5 || log[0] === "giveUp") {
      expectOutcome(["giveUp"], { "attempts-miscounted": retriesAs(1) });
    } else {
      const wanted = [`retry in ${PAUSES[attempts - 1]} ms`];
      expectOutcome(wanted, retriesAs(1) ? "wrong-backoff" : "failure-not-retried");
    }
  }
}

export async function givesUpAfterCrash(): Promise<void> {
  for (const attempts of [6, 7]) {
    trying(`Attempt ${attempts}: the one before it never ended.`);
    const { log, expectOutcome } = await run(attempts);
    expectOutcome(["giveUp"], { "crash-loop": log.includes(CALLED) });
  }
}
