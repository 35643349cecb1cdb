// The one runner: it plays a list of checks, whether a step's test file or a review has made it.
import { atMost } from "../../chat/service/at-most.ts";
import { CHECK_LIMIT_MS } from "../limits.ts";
import { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import { resultOfStart } from "../run/unlisted.ts";
import { hasNoTypeErrors } from "../scenarios/any-step.ts";
import { showObjections } from "../subject/type-check.ts";
import type { CheckResult } from "../verdict.ts";
import { outcomeOf } from "./outcome.ts";
import { typeSuspects } from "./type-suspects.ts";

export type Scenario = (check: Check) => unknown;

export interface Planned {
  name: string;
  scenario: Scenario;
  /**
   * The groups that it lies in. "task 3" checks the lesson's task 3. Every later check needs those
   * in "basics". What is found in "advice" never blocks.
   */
  groups?: string[];
  /**
   * It is not run if one of these earlier checks, or a check of these groups, has failed. It would
   * fail too, and name a cause that is not there.
   */
  needs?: string[] | "all above";
}

export interface Played {
  outcome: Omit<CheckResult, "name">;
  task?: number;
  rest: Run["restOfStart"];
}

/** What has been played before its turn, if that gives what playing it now would. */
export interface Ahead {
  take(planned: Planned): Promise<Played | undefined>;
}

/** Throws `Cannot` if there can be no verdict, and any other error for a fault of the checks' own. */
export async function playAll(run: Run, list: Planned[], ahead?: Ahead): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  let start: { index: number; rest: Run["restOfStart"] } | undefined;
  let fault: unknown;
  try {
    for (const [index, planned] of list.entries()) {
      const reason = whyNotRun(run, planned);
      const played = reason
        ? undefined
        : ((await ahead?.take(planned)) ?? (await play(new Check(run), planned)));
      const result = played ? await record(run, planned, played) : notRun(planned, `${reason}`);
      if (result.status === "passed" && played?.rest) start = { index, rest: played.rest };
      results.push(result);
    }
  } catch (error) {
    fault = error;
  }

  // Node has started the server meanwhile. If it could not, nothing after that check counts.
  const late = !run.isOver && (await start?.rest?.());
  if (start && late) {
    const result = Object.assign(results[start.index], resultOfStart(late));
    const reason = `First this must pass: ${result.name}`;
    if (result.status === "failed")
      return list.map((planned, i) => (i <= start.index ? results[i] : notRun(planned, reason)));
  }
  if (fault) throw fault;
  return results;
}

function whyNotRun(run: Run, { scenario, needs = [] }: Planned): string | undefined {
  const { failures } = run;
  // A program that compiles has its types checked even after a failure, since that runs no code.
  const compiles = failures[0]?.mistake !== "does-not-compile";
  if (scenario === hasNoTypeErrors && compiles && !run.isOver) return undefined;
  const failedOf = (need: string) =>
    failures.filter(({ name, groups }) => [name, ...groups].includes(need));
  const [unmet] = [
    ...failedOf("basics"),
    ...(needs === "all above" ? failures : needs.flatMap(failedOf)),
  ];
  return run.halted ?? (unmet && `First this must pass: ${unmet.name}`);
}

export function taskOf({ groups = [] }: Planned): number | undefined {
  const group = groups.find((name) => /^task \d+$/.test(name));
  return group ? Number(group.slice("task ".length)) : undefined;
}

function notRun(planned: Planned, reason: string): CheckResult {
  return { name: planned.name, status: "not-run", task: taskOf(planned), reason };
}

/** Plays one check. Nothing is yet told to the run. */
export async function play(check: Check, planned: Planned): Promise<Played> {
  const { name, scenario, groups = [] } = planned;
  const playing = (async () => void (await scenario(check)))()
    .catch((thrown) => thrown)
    .then((error) => outcomeOf(check, error, groups.includes("advice")))
    .finally(() => check.end());
  const outcome = await atMost(CHECK_LIMIT_MS, playing);
  if (!outcome) throw new Error(`The check "${name}" did not end.`);
  const { run, task } = check;
  const rest = run.restOfStart;
  run.restOfStart = undefined;
  return { outcome, task, rest };
}

/** Tells the run what a check has found. */
async function record(run: Run, planned: Planned, { outcome, task }: Played): Promise<CheckResult> {
  const { name, scenario, groups = [] } = planned;
  const { finding, status } = outcome;
  if (!finding) return { name, ...outcome, task: taskOf(planned) };
  const { mistake } = finding;

  // After a syntax error, all else that TypeScript says is noise.
  if (status === "failed" && run.failures.length === 0 && mistake !== "does-not-compile") {
    const objections = showObjections(await typeSuspects(run, scenario, finding), 2);
    if (objections)
      finding.types = `TypeScript found this problem, which may be the cause:\n${objections}`;
  }
  run.found.push({ name, groups, mistake, isAdvice: status === "advice" });
  if (run.stopAtFirstFinding) run.halted ??= `First this must pass: ${name}`;
  // A file that cannot be built fails whichever check first needs it.
  const isUnbuilt = ["does-not-compile", "page-imports-server"].includes(`${mistake}`);
  return { name, ...outcome, task: isUnbuilt ? undefined : (task ?? taskOf(planned)) };
}
