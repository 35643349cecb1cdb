import { Cannot } from "../cannot.ts";
import type { Finding } from "../finding.ts";
import { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import type { Subject } from "../subject/subject.ts";
import { outcomeOf } from "../suite/outcome.ts";

export interface Trial<T> {
  value?: T;
  /** What went wrong, in words. A trial judges nothing. */
  problem?: string;
  /** The problem is that something must be installed, or that the checks lack something. */
  isOurs?: boolean;
  hasCrashed?: boolean;
  finding?: Finding;
}

/** Tries a guess about an app, as a check would. */
export async function tryOut<T>(
  run: Run,
  subject: Subject,
  work: (check: Check) => Promise<T>,
): Promise<Trial<T>> {
  run.turnTo(subject);
  const check = new Check(run);
  let value: T | undefined;
  const error = await work(check).then(
    (result) => {
      value = result;
    },
    (thrown) => thrown,
  );
  try {
    const { finding, reason } = await outcomeOf(check, error, false);
    const problem = finding ? [finding.got, finding.thrown].filter(Boolean).join("\n") : reason;
    return { value, problem, finding, hasCrashed: finding?.mistake === "crashes-on-request" };
  } catch (thrown) {
    if (thrown instanceof Cannot) return { problem: thrown.message, isOurs: true };
    throw thrown;
  } finally {
    await check.end();
  }
}
