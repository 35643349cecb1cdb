import { basename } from "node:path";
import {
  afterAll,
  afterEach,
  beforeEach,
  expect,
  inject,
  type TestContext,
  TestRunner,
} from "vitest";
import type { Finding, Report } from "../../shared/workbook/check/results.ts";
import { findTarget, type Target } from "../../shared/workbook/check/target.ts";
import { serverSpares } from "../../shared/workbook/run/server-process.ts";
import { showObjections } from "../../shared/workbook/run/type-check.ts";
import { findStep } from "../../shared/workbook/work/steps.ts";
import { App } from "./app.ts";
import { blame, blameFor, forgetBlames } from "./blame.ts";
import { crashIn, findingOf, missingApiIn, storedAlready, whyUndecided } from "./evidence.ts";
import { beginRun, browserSpares, currentRun } from "./job.ts";
import type { StartOptions } from "./server.ts";

/** It runs no code, so a failure of the basics does not hold it back. */
const TYPE_CHECK = "has no type errors";
let app: App | undefined;

/**
 * Makes a test file the checks of the step that it is named after. Two groups are special:
 * after a failure in `describe("basics")` nothing else runs, and `describe("advice")` never blocks.
 */
export function checkStep(testFile: string, { pages = false } = {}): void {
  const step = findStep(basename(testFile, ".test.ts"));
  const run = beginRun(
    inject("job") ?? { target: findTarget(step), keepWarm: false, stopAtFirstFinding: false },
  );
  // These load while the first check is being prepared.
  if (pages) void browserSpares.prepare();
  void serverSpares.prepare();
  run.objections().catch(() => {});
  let onlyTypesLeft = false;

  beforeEach(({ task, skip }) => {
    if (!run.halted || (onlyTypesLeft && !run.cancelled && task.name === TYPE_CHECK)) return;
    task.meta.report = { status: "not-run", reason: run.halted };
    skip(run.halted);
  });

  afterEach(async ({ task }) => {
    if (!run.cancelled) task.meta.report ??= await reportOn(task);
    await app?.stop();
    app = undefined;
    forgetBlames();
    const { report } = task.meta;
    if (!report) return;
    if ("cannot" in report) {
      run.halted = report.cannot;
      return;
    }
    if (!report.finding) return;
    if (report.status === "failed" && !run.firstFailure) {
      run.firstFailure = task.name;
      // After a syntax error, all else that TypeScript says is noise.
      const compiles = report.finding.mistake !== "does-not-compile";
      onlyTypesLeft = compiles && !run.job.stopAtFirstFinding;
      const objections = compiles ? await run.objections() : [];
      if (objections.length > 0)
        report.finding.types = `TypeScript objects to this, which may be the cause:\n${showObjections(objections, 2)}`;
    }
    if (task.suite?.name === "basics" || run.job.stopAtFirstFinding) {
      run.halted ??= `First this must pass: ${task.name}`;
    }
    // A crash after the check's last line has not failed it yet.
    if (task.result?.state !== "fail") throw new Error(report.finding.got);
  });

  afterAll(() => run.end());
}

async function reportOn({ result, suite, meta }: TestContext["task"]): Promise<Report | undefined> {
  const error = result?.errors?.[0];
  const blamed = blameFor(error?.message);
  if (error?.cannot) return { cannot: `${error.cannot}` };
  await app?.settle().catch(() => {});
  const undecided = app && (whyUndecided(app) ?? (blamed && storedAlready(app, blamed)));
  if (undecided) return { cannot: undecided };
  const crash = app && crashIn(app);
  if (crash) return { status: "failed", finding: await findingOf(app, crash) };
  if (!error) return { status: "passed" };
  if (!blamed && error.name !== "AssertionError") {
    // Code that is known to be wrong can hand a later check anything. Otherwise this is a fault in
    // the check itself, which the checker reports as that.
    const { firstFailure } = currentRun();
    if (!firstFailure) return undefined;
    return { status: "not-run", reason: `First this must pass: ${firstFailure}` };
  }

  const isAdvice = suite?.name === "advice";
  const api = app && (await missingApiIn(app));
  if (api) {
    const reason = `Your page uses ${api}, which the checks' simulated browser does not have.`;
    if (isAdvice) return { status: "not-applicable", reason };
    return { cannot: `${reason} Your code may be right. To have it checked, do without ${api}.` };
  }
  const finding = await findingOf(
    app,
    blamed ?? { mistake: null, got: error.message },
    error.actual,
  );
  if (!isAdvice) return { status: "failed", finding };
  // Advice that was written with no `orElse` is a fault in the check itself.
  return meta.problem ? { status: "advice", problem: meta.problem, finding } : undefined;
}

/** Starts the learner's server from nothing. It is stopped when the check ends. */
export async function start(options: StartOptions & Pick<App, "crashMeans"> = {}): Promise<App> {
  const { crashMeans, ...rest } = options;
  await app?.stop();
  app = Object.assign(new App(currentRun(), rest), { crashMeans });
  await app.start();
  return app;
}

/**
 * Plays part of a check and gives what it found wrong, in place of ending the check with it.
 * A crash, or a fault that is not the learner's, still ends the check.
 */
export async function findingFrom(play: () => Promise<unknown>): Promise<Finding | undefined> {
  try {
    await play();
    await app?.settle();
    return undefined;
  } catch (error) {
    const blamed = blameFor(error.message);
    if (!blamed || !app || crashIn(app) || (await missingApiIn(app))) throw error;
    return findingOf(app, blamed, `${error.actual}`);
  }
}

/** Begins a check in `describe("advice")`: what is wrong if it fails. Its name would read as praise. */
export function orElse(problem: string): void {
  TestRunner.getCurrentTest().meta.problem = problem;
}

export const target = (): Target => currentRun().job.target;

/** Ends a check that a correct design leaves with nothing to test. */
export function notApplicable({ task, skip }: TestContext, reason: string): never {
  task.meta.report = { status: "not-applicable", reason };
  return skip(reason) as never;
}

/** Ends a check that can say nothing until another, which has failed, passes. */
export function notRun({ task, skip }: TestContext, reason: string): never {
  task.meta.report = { status: "not-run", reason };
  return skip(reason) as never;
}

/** The first check of every step. */
export async function startsAndListens({
  crashMeans,
}: Pick<App, "crashMeans"> = {}): Promise<void> {
  const { server } = await start({ crashMeans });
  expect(server.listeners).not.toHaveLength(0);
}

/** The last check of every step. */
export async function hasNoTypeErrors(context: TestContext): Promise<void> {
  orElse("TypeScript objects to your code");
  if (target().kind !== "step") notApplicable(context, "only for code in steps/");
  const errors = await currentRun().objections();
  const got = showObjections(errors, 3);
  expect(errors, blame("type-error", "no objection from TypeScript", got)).toEqual([]);
}
