import { Cannot } from "../cannot.ts";
import type { Finding } from "../finding.ts";
import type { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import type { Subject } from "../subject/subject.ts";
import { playAll } from "../suite/play.ts";

export interface Trial<T> {
  value?: T;
  /** What went wrong, in words. A trial judges nothing. */
  problem?: string;
  /** The problem is that something must be installed, or that the checks lack something. */
  isOurs?: boolean;
  finding?: Finding;
}

/** Tries a guess about an app, as a check. */
export async function tryOut<T>(
  run: Run,
  subject: Subject,
  work: (check: Check) => Promise<T>,
): Promise<Trial<T>> {
  run.turnTo(subject);
  let value: T | undefined;
  const scenario = async (check: Check): Promise<void> => {
    value = await work(check);
  };
  try {
    const [{ finding, reason }] = await playAll(run, [{ name: "a guess", scenario }]);
    const problem = finding ? [finding.got, finding.thrown].filter(Boolean).join("\n") : reason;
    return { value, problem, finding };
  } catch (thrown) {
    if (thrown instanceof Cannot) return { problem: thrown.message, isOurs: true };
    throw thrown;
  }
}
