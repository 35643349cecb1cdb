import { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import { hasNoTypeErrors } from "../scenarios/any-step.ts";
import { showObjections } from "../subject/type-check.ts";
import { type Outcome, outcomeOf } from "./outcome.ts";
import { typeSuspects } from "./type-suspects.ts";

export type Scenario = (check: Check) => unknown;

function taskOf(groups: string[]): number | undefined {
  const group = groups.find((name) => /^task \d+$/.test(name));
  return group ? Number(group.slice("task ".length)) : undefined;
}

/** Plays one check, which lies within `groups`, and tells the run what it found. */
export async function play(
  run: Run,
  scenario: Scenario,
  name: string,
  groups: string[] = [],
): Promise<Outcome> {
  const ownTask = taskOf(groups);
  if (run.halted && !(run.typesAreDue && scenario === hasNoTypeErrors)) {
    return { status: "not-run", task: ownTask, reason: run.halted };
  }
  const check = new Check(run);
  const error = await (async () => void (await scenario(check)))().catch((thrown) => thrown);
  const outcome = await outcomeOf(check, error, groups.includes("advice")).finally(() =>
    check.end(),
  );
  const { finding, status } = outcome;
  if (!finding) return { ...outcome, task: ownTask };
  // A file that cannot be built fails whichever check first needs it.
  const isUnbuilt = ["does-not-compile", "page-imports-server"].includes(`${finding.mistake}`);
  const task = isUnbuilt ? undefined : (check.task ?? ownTask);

  const isFirstFailure = status === "failed" && run.found.every(({ isAdvice }) => isAdvice);
  // After a syntax error, all else that TypeScript says is noise.
  if (isFirstFailure && finding.mistake !== "does-not-compile") {
    const objections = showObjections(await typeSuspects(run, scenario, finding), 2);
    if (objections)
      finding.types = `TypeScript objects to this, which may be the cause:\n${objections}`;
    run.typesAreDue = !run.stopAtFirstFinding && !run.cancelled;
  }
  run.found.push({ name, groups, isAdvice: status === "advice" });
  if (groups.includes("basics") || run.stopAtFirstFinding)
    run.halted ??= `First this must pass: ${name}`;
  return { ...outcome, task };
}
