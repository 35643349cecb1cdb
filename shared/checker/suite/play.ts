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

/** Throws `Cannot` if there can be no verdict, and any other error for a fault of the checks' own. */
export async function playAll(run: Run, list: Planned[]): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  let start: { index: number; rest: Run["restOfStart"] } | undefined;
  let fault: unknown;
  try {
    for (const [index, planned] of list.entries()) {
      const reason = whyNotRun(run, planned);
      const result = reason ? notRun(planned, reason) : await play(run, planned);
      if (result.status === "passed" && run.restOfStart) start = { index, rest: run.restOfStart };
      run.restOfStart = undefined;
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

function taskOf({ groups = [] }: Planned): number | undefined {
  const group = groups.find((name) => /^task \d+$/.test(name));
  return group ? Number(group.slice("task ".length)) : undefined;
}

function notRun(planned: Planned, reason: string): CheckResult {
  return { name: planned.name, status: "not-run", task: taskOf(planned), reason };
}

async function play(run: Run, planned: Planned): Promise<CheckResult> {
  const result = await atMost(CHECK_LIMIT_MS, playToEnd(run, planned));
  if (!result) throw new Error(`The check "${planned.name}" did not end.`);
  return result;
}

/** Plays one check, and tells the run what it found. */
async function playToEnd(run: Run, planned: Planned): Promise<CheckResult> {
  const { name, scenario, groups = [] } = planned;
  const check = new Check(run);
  const error = await (async () => void (await scenario(check)))().catch((thrown) => thrown);
  const outcome = await outcomeOf(check, error, groups.includes("advice")).finally(() =>
    check.end(),
  );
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
  return { name, ...outcome, task: isUnbuilt ? undefined : (check.task ?? taskOf(planned)) };
}
