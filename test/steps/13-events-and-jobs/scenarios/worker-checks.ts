import {
  blame,
  type Check,
  expect,
  fail,
  type MistakeId,
} from "../../../../shared/checker/scenarios/kit.ts";
import { expectLog, type Seen } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { startHarness } from "./harness.ts";
import type { JobTrials } from "./job-trials.ts";
import { CALLED, goesOnAfterGivingUp, whyNotFinished } from "./worker-causes.ts";

const PAUSES = [1000, 2000, 4000, 8000];
const FAILURES = ["rejects", "throws", "rejects with a text", "throws a text"];

/** The log must be `wanted`, and its last entry a call that the store could carry out. */
function expectOutcome(
  { log, fault, reason }: Seen<JobTrials["job"]>,
  wanted: string[],
  cause: MistakeId,
): void {
  const said = reason.text ? `The reason given: ${reason.text}` : "";
  expectLog(log, wanted, goesOnAfterGivingUp(log) ? "goes-on-after-giving-up" : cause, said);

  const [call] = log[log.length - 1].split(" ");
  const stored = blame(
    "outcome-not-stored",
    `${call} is given the job, and is awaited`,
    `${fault}`,
  );
  expect(fault, stored).toBeUndefined();
  if (call === "finish") return;
  const expected = `${call} is given ${log.includes(CALLED) ? "the error" : "a reason"}, as text`;
  const got = `It is given ${reason.other ?? `"${reason.text}"`}.`;
  const isTold = log.includes(CALLED) ? reason.text?.includes("is broken") : !reason.other;
  if (!isTold) fail({ mistake: "failure-not-reported", expected, got });
}

export async function finishesAfterHandler(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const [attempts, does] of [
    [1, "waits"],
    [3, ""],
    [5, "waits"],
  ] as const) {
    const tried = `Attempt ${attempts}. The handler ${does ? "takes a while" : "is not async"}, and succeeds.`;
    const seen = await trial("job", { attempts, does }, tried);

    const wanted = [CALLED, ...(does ? ["the handler ends"] : []), "finish"];
    expectOutcome(seen, wanted, whyNotFinished(seen.log, wanted, attempts));
  }
}

export async function retriesWithBackoff(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const [i, pause] of PAUSES.entries()) {
    const plan = { attempts: i + 1, does: FAILURES[i] };
    const tried = `Attempt ${i + 1}. After 3 seconds, the handler ${plan.does}.`;
    const seen = await trial("job", plan, tried);

    const retries = seen.log.length === 2 && seen.log[1].startsWith("retry");
    const other = seen.log.at(-1) === "giveUp" ? "attempts-miscounted" : "failure-not-retried";
    expectOutcome(seen, [CALLED, `retry in ${pause} ms`], retries ? "wrong-backoff" : other);
  }
}

export async function givesUpAtLast(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const does of FAILURES) {
    const seen = await trial("job", { attempts: 5, does }, `Attempt 5. The handler ${does}.`);

    const retries = seen.log.length === 2 && seen.log[1].startsWith("retry");
    expectOutcome(seen, [CALLED, "giveUp"], retries ? "attempts-miscounted" : null);
  }
}

export async function storesOneOutcome(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const attempts of [1, 5]) {
    const tried = `Attempt ${attempts}. The handler succeeds, and then jobs.finish rejects.`;
    const { log } = await trial("job", { attempts, finishFails: true }, tried);

    const calls = log.filter((entry) => entry !== "runJob throws");
    const isFailed = calls.some((entry) => /^(retry|giveUp)/.test(entry));
    expectLog(calls, [CALLED, "finish"], isFailed ? "finished-and-retried" : null);
  }
}

export async function survivesAnyThrow(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const [attempts, outcome] of [
    [1, `retry in ${PAUSES[0]} ms`],
    [5, "giveUp"],
  ] as const) {
    const tried = `Attempt ${attempts}. The handler rejects with undefined.`;
    const plan = { attempts, does: "rejects with undefined" };
    const seen = await trial("job", plan, tried, "never-ends", "thrown-undefined");

    expectLog(seen.log, [CALLED, outcome], "thrown-undefined");
    const got = `It is given ${seen.reason.other}.`;
    expect(
      seen.reason.other,
      blame("failure-not-reported", "a reason, as text", got),
    ).toBeUndefined();
  }
}

export async function failsWithoutHandler(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const attempts of [1, 3, 5]) {
    const tried = `Attempt ${attempts} of a job of the kind "fax", which has no handler.`;
    const seen = await trial("job", { attempts, kind: "fax" }, tried);

    const retries = seen.log.length === 1 && seen.log[0].startsWith("retry");
    if (attempts === 5 || seen.log[0] === "giveUp") {
      expectOutcome(seen, ["giveUp"], retries ? "attempts-miscounted" : null);
    } else {
      const wanted = [`retry in ${PAUSES[attempts - 1]} ms`];
      expectOutcome(seen, wanted, retries ? "wrong-backoff" : "failure-not-retried");
    }
  }
}

export async function givesUpAfterCrash(check: Check): Promise<void> {
  const trial = await startHarness(check);
  for (const attempts of [6, 7]) {
    const tried = `Attempt ${attempts}: the one before it never ended.`;
    const seen = await trial("job", { attempts }, tried);

    expectOutcome(seen, ["giveUp"], seen.log.includes(CALLED) ? "crash-loop" : null);
  }
}
