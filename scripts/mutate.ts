// Makes small slips in each solution, and lists those that the checks miss or cannot explain.
// See test/steps/README.md.
import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { Cannot } from "../shared/checker/cannot.ts";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps, findStep, type Step } from "../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../shared/checker/subject/folder.ts";
import { findSubject } from "../shared/checker/subject/given.ts";
import { firstFinding } from "../shared/checker/verdict.ts";
import { indent } from "../shared/terminal/text.ts";
import type { Checker } from "../shared/workbook/check/checker.ts";
import { CheckerPool } from "../shared/workbook/check/checker-pool.ts";
import { leave, onLeave, unlessLeaving } from "../shared/workbook/process/leave.ts";
import { showChecks } from "../shared/workbook/show/verdict.ts";
import { harmlessIn } from "./mutate/harmless.ts";
import { type Mutant, mutantsOf } from "./mutate/mutants.ts";

/** What can become of a change, with the heading that it is listed under. */
const FATES = {
  named: "Told a named mistake",
  unnamed: "Fail with no named cause",
  harmless: "Pass, and are listed as harmless",
  survived: "Pass with no finding",
  unchecked: "Could not be checked",
};

interface Outcome {
  fate: keyof typeof FATES;
  /** The mistake's id, the check's name, or why there is no verdict. */
  note?: string;
  shown?: string;
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d?$/.test(text)) throw new InvalidArgumentError("Give a number from 1 to 99.");
  return Number(text);
}

const command = new Command("npm run mutate --")
  .argument("[N...]", "the steps to try; all of them if none is given")
  .option("--only <texts...>", "try only changes whose line in the list has one of these texts")
  .option("--all", "list every change, with the mistake that it was told")
  .option("--show", "print each finding as a learner would see it")
  .option("--jobs <count>", "programs to check at once", wholeNumber, availableParallelism())
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const options = command.opts<{ only?: string[]; all?: true; show?: true; jobs: number }>();
const labelOf = ({ line, name }: Mutant): string => name.replace(":", `:${line}`);

let folders = 0;

async function tryProgram(step: Step, files: Files, checker: Checker): Promise<Outcome> {
  // As deep as a step's folder, so that the same imports work.
  const folder = join(ROOT, ".scratch", `mutant-${process.pid}-${++folders}`);
  writeFiles(folder, files);
  try {
    // As a PATH it gets no type check, so that only its behaviour can give it away.
    const checking = checker.check(step, findSubject(step, folder), { stopAtFirstFinding: true });
    const verdict = await unlessLeaving(checking);
    const first = firstFinding(verdict);
    if (!first) return verdict.passed ? { fate: "survived" } : { fate: "unnamed", note: "not run" };
    const { mistake } = first.finding ?? {};
    const shown = showChecks(step, verdict, true);
    const note = `${first.status === "advice" ? "advice: " : ""}${mistake ?? first.name}`;
    return { fate: mistake ? "named" : "unnamed", note, shown };
  } catch (error) {
    if (!(error instanceof Cannot)) throw error;
    return { fate: "unchecked", note: error.message.slice(0, 400) };
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Prints what became of a step's changes. Gives the outcomes, and whether all is accounted for. */
async function mutate(step: Step, pool: CheckerPool): Promise<[Outcome[], boolean]> {
  const [solution, harmless, all] = [
    readFiles(step.solution),
    await harmlessIn(step),
    mutantsOf(step),
  ];
  const unchanged = await pool.use((checker) => tryProgram(step, solution, checker));
  if (unchanged.fate !== "survived") {
    throw new Cannot(`The solution of step ${step.number} does not pass: ${unchanged.note}`);
  }
  const mutants = all.filter(
    (each) => options.only?.some((t) => labelOf(each).includes(t)) ?? true,
  );
  console.log(`\n${step.name}: ${mutants.length} changes`);

  const outcomes = await Promise.all(
    mutants.map(async ({ name, file, code }): Promise<Outcome> => {
      const files = { ...solution, [file]: code };
      const outcome = await pool.use((checker) => tryProgram(step, files, checker));
      return outcome.fate === "survived" && harmless.has(name) ? { fate: "harmless" } : outcome;
    }),
  );

  for (const [fate, heading] of Object.entries(FATES)) {
    if (!options.all && !options.show && ["named", "harmless"].includes(fate)) continue;
    const found = [...mutants.entries()].filter(([i]) => outcomes[i].fate === fate);
    if (found.length > 0) console.log(`  ${heading}:`);
    for (const [i, mutant] of found) {
      const { note, shown } = outcomes[i];
      console.log(`    ${labelOf(mutant)}${note ? `\n        → ${note}` : ""}`);
      if (options.show && shown) console.log(`\n${indent(shown, 8)}\n`);
    }
  }
  const stale = [...harmless].filter((name) => {
    const tried = outcomes[mutants.findIndex((mutant) => mutant.name === name)];
    return tried ? tried.fate !== "harmless" : !all.some((mutant) => mutant.name === name);
  });
  for (const name of stale) console.log(`  Listed as harmless, but caught or gone:\n    ${name}`);
  const isOpen = ({ fate }: Outcome): boolean => fate === "survived" || fate === "unchecked";
  return [outcomes, stale.length === 0 && !outcomes.some(isOpen)];
}

function row(name: string, outcomes: Outcome[]): string {
  const counts = Object.keys(FATES).map((fate) => outcomes.filter((o) => o.fate === fate).length);
  return name.padEnd(6) + [outcomes.length, ...counts].map((n) => `${n}`.padStart(11)).join("");
}

try {
  const steps = command.args.length > 0 ? command.args.map(findStep) : allSteps();
  const pool = new CheckerPool(Number.POSITIVE_INFINITY, options.jobs);
  onLeave(() => pool.close());
  const results: [Outcome[], boolean][] = [];
  for (const step of steps) results.push(await mutate(step, pool));

  console.log(`\nstep  ${["changes", ...Object.keys(FATES)].map((t) => t.padStart(11)).join("")}`);
  for (const [i, [outcomes]] of results.entries()) console.log(row(`${steps[i].number}`, outcomes));
  console.log(
    row(
      "all",
      results.flatMap(([outcomes]) => outcomes),
    ),
  );
  await leave(results.every(([, isAccountedFor]) => isAccountedFor) ? 0 : 1);
} catch (error) {
  console.error(error instanceof Cannot ? error.message : error);
  await leave(2);
}
