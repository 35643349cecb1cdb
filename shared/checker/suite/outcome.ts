// Decides what a check that has ended comes to, from what it threw and what became of the program.
import { Cannot } from "../cannot.ts";
import { Failure } from "../finding.ts";
import { type Check, Skip } from "../run/check.ts";
import { crashIn, findingOf, missingApiIn, storedAlready, whyUndecided } from "../run/evidence.ts";
import type { CheckResult } from "../verdict.ts";

type Outcome = Omit<CheckResult, "name">;

export const NOT_SIMULATED = "which the checks' simulated browser does not have";

/** Throws `Cannot` if there can be no verdict, and any other error for a fault of the check's own. */
export async function outcomeOf(check: Check, error: unknown, isAdvice: boolean): Promise<Outcome> {
  const { app, problem, run } = check;
  if (error instanceof Skip) return { status: error.status, reason: error.message };
  if (error instanceof Cannot) throw error;
  const failure = failureIn(error);
  await app?.settle().catch(() => {});
  const undecided = app && (whyUndecided(app) ?? (failure && storedAlready(app, failure.blame)));
  if (undecided) throw new Cannot(undecided);
  const crash = app && crashIn(app);
  if (crash) return { status: "failed", finding: await findingOf(app, new Failure(crash)) };
  if (!error) return { status: "passed" };
  if (!failure) {
    // Code that is known to be wrong can hand a later check anything.
    const [failed] = run.failures;
    if (!failed) throw error;
    return { status: "not-run", reason: `First this must pass: ${failed.name}` };
  }

  const api = app && (await missingApiIn(app));
  if (api) {
    const reason = `Your page uses ${api}, ${NOT_SIMULATED}.`;
    if (isAdvice) return { status: "not-applicable", reason };
    throw new Cannot(`${reason} Your code may be right. To have it checked, do without ${api}.`);
  }
  const finding = await findingOf(app, failure);
  if (!isAdvice) return { status: "failed", finding };
  if (!problem) throw new Error("A piece of advice must begin with check.orElse.");
  return { status: "advice", problem, finding };
}

/** An `expect` that was given no finding names no cause. */
export function failureIn(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  const { name, message } = Object(error);
  return name === "AssertionError" ? new Failure({ mistake: null, got: message }) : undefined;
}
