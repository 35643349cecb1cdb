import { expect, test } from "vitest";
import { blame, fail } from "../kit.ts";
import { buildsOn } from "./prerequisites.ts";
import { expectLog, type startTrials } from "./trial.ts";

interface Seen {
  log: string[];
  fault?: string;
  /** What came with the first call of retry or giveUp. */
  reason: { text?: string; other?: string };
}

const CALLED = "the handler is called with the job";
const PAUSES = [1000, 2000, 4000, 8000];
const FAILURES = ["rejects", "throws", "rejects with a text", "throws a text"];
const isJust = (log: string[], ...wanted: string[]): boolean => `${log}` === `${wanted}`;

/** The log must be `wanted`, and its last entry a call that the store could carry out. */
function expectOutcome({ log, fault, reason }: Seen, wanted: string[], cause: string | null): void {
  const afterGivingUp = log.includes("giveUp") ? log.slice(log.indexOf("giveUp") + 1) : [];
  const goesOn = afterGivingUp.some((entry) => entry !== "the handler ends");
  const said = reason.text ? `The reason given: ${reason.text}` : "";
  expectLog(log, wanted, goesOn ? "goes-on-after-giving-up" : cause, said);

  const [call] = log.at(-1).split(" ");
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

export function checkWorker(trials: () => ReturnType<typeof startTrials>): void {
  const FIRST = "finishes a job after its handler has ended";
  const RETRIES = "tries a failed job again, after a pause that doubles";

  test(FIRST, async () => {
    const trial = await trials();
    for (const [attempts, does] of [
      [1, "waits"],
      [3, ""],
      [5, "waits"],
    ] as const) {
      const tried = `Attempt ${attempts}. The handler ${does ? "takes a while" : "is not async"}, and succeeds.`;
      const seen: Seen = await trial("job", { attempts, does }, tried);
      const { log } = seen;

      const wanted = [CALLED, ...(does ? ["the handler ends"] : []), "finish"];
      const isEarly = !isJust(log, ...wanted) && isJust(log.toSorted(), ...wanted.toSorted());
      const isUndone = !log.includes(CALLED) || !log.includes("finish");
      const usual = isEarly ? "finished-too-soon" : isUndone ? "job-not-done" : null;
      const isOfCount = attempts > 1 && isJust(log, "giveUp");
      expectOutcome(seen, wanted, isOfCount ? "attempts-miscounted" : usual);
    }
  });

  test(RETRIES, async (context) => {
    buildsOn(context, FIRST);
    const trial = await trials();
    for (const [i, pause] of PAUSES.entries()) {
      const plan = { attempts: i + 1, does: FAILURES[i] };
      const tried = `Attempt ${i + 1}. After 3 seconds, the handler ${plan.does}.`;
      const seen: Seen = await trial("job", plan, tried);

      const retries = seen.log.length === 2 && seen.log[1].startsWith("retry");
      const other = seen.log.at(-1) === "giveUp" ? "attempts-miscounted" : "failure-not-retried";
      expectOutcome(seen, [CALLED, `retry in ${pause} ms`], retries ? "wrong-backoff" : other);
    }
  });

  test("gives up when the fifth attempt fails", async (context) => {
    buildsOn(context, FIRST);
    const trial = await trials();
    for (const does of FAILURES) {
      const seen: Seen = await trial(
        "job",
        { attempts: 5, does },
        `Attempt 5. The handler ${does}.`,
      );

      const retries = seen.log.length === 2 && seen.log[1].startsWith("retry");
      expectOutcome(seen, [CALLED, "giveUp"], retries ? "attempts-miscounted" : null);
    }
  });

  test("counts a job with no handler as failed", async (context) => {
    for (const earlier of [FIRST, RETRIES]) buildsOn(context, earlier);
    const trial = await trials();
    for (const attempts of [1, 3, 5]) {
      const tried = `Attempt ${attempts} of a job of the kind "fax", which has no handler.`;
      const seen: Seen = await trial("job", { attempts, kind: "fax" }, tried);

      const retries = seen.log.length === 1 && seen.log[0].startsWith("retry");
      if (attempts === 5 || seen.log[0] === "giveUp") {
        expectOutcome(seen, ["giveUp"], retries ? "attempts-miscounted" : null);
      } else {
        const wanted = [`retry in ${PAUSES[attempts - 1]} ms`];
        expectOutcome(seen, wanted, retries ? "wrong-backoff" : "failure-not-retried");
      }
    }
  });

  test("gives up on a job whose fifth attempt crashed the server", async () => {
    const trial = await trials();
    for (const attempts of [6, 7]) {
      const tried = `Attempt ${attempts}: the one before it never ended.`;
      const seen: Seen = await trial("job", { attempts }, tried);

      expectOutcome(seen, ["giveUp"], seen.log.includes(CALLED) ? "crash-loop" : null);
    }
  });
}
