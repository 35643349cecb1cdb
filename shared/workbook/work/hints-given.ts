// How many hints were given for each slip that is still in a step's code.

import type { Step } from "../../checker/steps.ts";
import { fingerprint } from "../../checker/subject/folder.ts";
import type { CheckResult, Verdict } from "../../checker/verdict.ts";
import { StateFile } from "./state.ts";

export type HintsGiven = StateFile<Record<string, number>>;

export const hintsGivenIn = (step: Step): HintsGiven => new StateFile(`hints-${step.name}`);

/** A program from elsewhere has counts of its own, apart from those of the learner's step. */
export const hintsGivenOn = (step: Step, folder: string): HintsGiven =>
  new StateFile(`hints-${step.name}-${fingerprint({ folder }).slice(0, 16)}`);

/** The same check, the same id, and the same thing seen. Ids, times and line numbers may differ. */
function slipOf({ name, finding }: CheckResult): string {
  const seen = `${finding?.got} ${finding?.thrown}`.replace(/[\da-f-]{8,}|line \d+|T[\d:.]+Z/g, "");
  return [name, finding?.mistake, fingerprint({ seen }).slice(0, 16)].join("\n");
}

/** A count may also stand under the id alone, or the check's name. The first such slip takes it. */
const plainKeyOf = ({ name, finding }: CheckResult): string => finding?.mistake ?? name;

export function hintsGivenFor(state: HintsGiven, check: CheckResult): number {
  const given = state.read() ?? {};
  return given[slipOf(check)] ?? given[plainKeyOf(check)] ?? 0;
}

export function countHint(state: HintsGiven, check: CheckResult): void {
  const { [plainKeyOf(check)]: _, ...given } = state.read() ?? {};
  state.write({ ...given, [slipOf(check)]: hintsGivenFor(state, check) + 1 });
}

/** A slip is over once its check has run and no longer shows it. If it comes back, it is new. */
export function forgetMendedSlips(state: HintsGiven, { checks }: Verdict): void {
  const entries = Object.entries(state.read() ?? {});
  const kept = entries.filter(([key]) =>
    checks.some((check) =>
      check.status === "not-run"
        ? key.startsWith(`${check.name}\n`)
        : check.finding && [slipOf(check), plainKeyOf(check)].includes(key),
    ),
  );
  if (kept.length < entries.length) state.write(Object.fromEntries(kept));
}
