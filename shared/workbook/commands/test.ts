import { Cannot } from "../../checker/cannot.ts";
import { findStep, type Step } from "../../checker/steps.ts";
import { findSubject } from "../../checker/subject/given.ts";
import { firstFinding } from "../../checker/verdict.ts";
import { harmless, paragraphs, wrap } from "../../terminal/text.ts";
import { Checker } from "../check/checker.ts";
import { judgeEach } from "../check/each-program.ts";
import { judgeGiven } from "../check/given-program.ts";
import { freshVerdict } from "../check/verdicts.ts";
import { onLeave, unlessLeaving } from "../process/leave.ts";
import { classTable, type Result, showClassSummary } from "../show/class.ts";
import { showEndOfCourse, showWayToSelfCheck } from "../show/progress.ts";
import { showStepOfApp } from "../show/review/text.ts";
import { showTasks } from "../show/tasks.ts";
import { checkAsJson, showChecks, showSummary } from "../show/verdict.ts";
import { countAnswers, missingQuestions, readAnswers } from "../work/answers.ts";

export default async function test(
  number: string | undefined,
  paths: string[],
  { json = false }: { json?: boolean },
): Promise<number> {
  if (number === undefined) {
    if (json) throw new Cannot("--json needs a step, as in: npm test -s -- 6 --json");
    return (await import("../check/self-test.ts")).testWorkbook();
  }
  const step = findStep(number);
  if (paths.length > 1) return testClass(step, paths, json);

  const checker = new Checker(false);
  onLeave(() => checker.close());
  const result = await resultOf(step, paths[0], checker);
  if (json) console.log(JSON.stringify(asJson(step, result), null, 2));
  else if (result.app) console.log(showStepOfApp(step, result.verdict, result.app));
  else await show(step, result, paths.length === 0);
  return result.verdict.passed ? 0 : 1;
}

async function resultOf(step: Step, path: string | undefined, checker: Checker): Promise<Result> {
  const judged =
    path === undefined
      ? { folder: findSubject(step).folder, verdict: await freshVerdict(step, { checker }) }
      : await unlessLeaving(judgeGiven(step, path, checker));
  return { ...judged, path: path ?? "", answers: readAnswers(step, judged.folder) };
}

async function show(step: Step, { verdict, answers, tip }: Result, isOwn: boolean): Promise<void> {
  const { answered, total } = countAnswers(answers);
  const tasks = isOwn && showTasks(step, verdict);
  console.log(paragraphs(showChecks(step, verdict), tasks, showSummary(step, verdict)));
  console.log(`Questions answered: ${answered} of ${total}.`);
  const missing = missingQuestions(answers);
  // A program from elsewhere often has no ANSWERS.md at all, and then nothing was deleted.
  if (isOwn || missing.length < total) for (const line of missing) console.log(wrap(line));
  if (isOwn && verdict.passed)
    console.log([showWayToSelfCheck(step), ...showEndOfCourse(step)].join("\n"));
  if (isOwn && firstFinding(verdict)) console.log(`Stuck? npm run hint ${step.number}`);
  if (tip) console.log(`\n${wrap(harmless(tip))}`);
}

async function testClass(step: Step, paths: string[], json: boolean): Promise<number> {
  const table = classTable(paths);
  if (!json) console.log(table.heading);
  const results = await judgeEach<Result>(paths, {
    judge: (path, checker) => resultOf(step, path, checker),
    failed(path, error) {
      const verdict = { passed: false, checks: [] };
      return { path, folder: "", verdict, answers: readAnswers(step, ""), error };
    },
    onResult: (result) => json || console.log(table.row(result)),
  });
  const entries = results.map((result) => ({ path: result.path, ...asJson(step, result) }));
  console.log(json ? JSON.stringify(entries, null, 2) : `\n${showClassSummary(step, results)}`);
  if (results.some(({ error }) => error)) return 2;
  return results.every(({ verdict }) => verdict.passed) ? 0 : 1;
}

function asJson(step: Step, { folder, verdict, answers, app, error }: Result) {
  const checks = verdict.checks.map((check) => checkAsJson(check, folder));
  const { passed } = verdict;
  const found = app && { found: app.found, notes: app.notes };
  return { step: step.number, passed, checks, answers: countAnswers(answers), ...found, error };
}
