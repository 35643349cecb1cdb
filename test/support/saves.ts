// Drives one running `npm run step`, and holds each of its verdicts against a cold `npm test`.
import { join } from "node:path";
import { expect } from "vitest";
import type { Step } from "../../shared/checker/steps.ts";
import { codeOf, type Files, readFiles, writeFiles } from "../../shared/checker/subject/folder.ts";
import { writeWhole } from "../../shared/workbook/set-up/files.js";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { StateFile } from "../../shared/workbook/work/state.ts";
import { tasksIn } from "../../shared/workbook/work/tasks.ts";
import { Command, copyWorkbook, run } from "./workbook-copy.ts";

/** Starts the step on its starter. Gives a function that saves a file, and gives the verdict. */
export async function beginSaving(step: Step) {
  // The cold runs have a workbook of their own, so they cannot mend what the warm one remembers.
  const [warm, cold] = [copyWorkbook(), copyWorkbook()];
  const command = new Command(warm, ["step", `${step.number}`]);
  const files: Files = codeOf(starterOf(step));
  const coldVerdicts = new Map();

  async function coldVerdict() {
    const key = JSON.stringify(files);
    if (!coldVerdicts.has(key)) {
      writeFiles(join(cold, "steps", step.name), files);
      const { stdout } = await run(cold, ["test", `${step.number}`, "--json"]);
      coldVerdicts.set(key, JSON.parse(stdout));
    }
    return coldVerdicts.get(key);
  }

  async function expectTheTruth(after: string) {
    const [printed, truth] = await Promise.all([
      command.printed(/^Step \d+: .*\n/m),
      coldVerdict(),
    ]);
    expect(truth.error, after).toBeUndefined();
    expect(printed, after).toContain(
      `Step ${step.number}: ${truth.passed ? "passed" : "not yet"}.`,
    );
    const first = truth.checks.find(({ status }) => status === "failed");
    if (first?.mistake) expect(printed, after).toContain(`[${first.mistake}]`);

    const { checks } = new StateFile(`verdict-${step.name}`, warm).read().verdict;
    expect(
      checks.map(({ name, status, finding }) => [name, status, finding?.mistake ?? null]),
      after,
    ).toEqual(truth.checks.map(({ name, status, mistake }) => [name, status, mistake]));

    const rows = JSON.parse((await run(warm, ["progress", "--json"])).stdout);
    const { state } = rows.find((row) => row.step === step.number);
    expect(state === "passed", after).toBe(truth.passed);
    return truth.passed;
  }

  expect(await expectTheTruth("the starter")).toBe(false);
  return function save(name: string, text: string): Promise<boolean> {
    files[name] = text;
    writeWhole(join(warm, "steps", step.name, name), text);
    return expectTheTruth(`after a save of ${name}:\n${text}`);
  };
}

/** From the starter to the solution in the order of the TODOs. Then each file is broken and mended. */
export async function solveBreakAndMend(step: Step): Promise<void> {
  const [starter, solution] = [starterOf(step), codeOf(readFiles(step.solution))];
  const inOrder = new Set([...tasksIn(starter).map(({ file }) => file), ...Object.keys(solution)]);
  const names = [...inOrder].filter((name) => starter[name] !== solution[name]);
  const save = await beginSaving(step);

  let passed = false;
  for (const name of names) passed = await save(name, solution[name]);
  expect(passed, "the solution").toBe(true);
  for (const name of names) {
    const broken = await save(name, `throw new Error("Broken.");\n${solution[name]}`);
    expect([broken, await save(name, solution[name])], name).toEqual([false, true]);
  }
}
