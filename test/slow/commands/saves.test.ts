// Drives one running `npm run step`, and holds each of its verdicts against a cold `npm test`.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mutantsOf } from "../../../scripts/mutate/mutants.ts";
import { allSteps, findStep, type Step } from "../../../shared/checker/steps.ts";
import {
  codeOf,
  type Files,
  readFiles,
  writeFiles,
} from "../../../shared/checker/subject/folder.ts";
import { writeWhole } from "../../../shared/workbook/set-up/files.js";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { StateFile } from "../../../shared/workbook/work/state.ts";
import { tasksIn } from "../../../shared/workbook/work/tasks.ts";
import { needsStep, soak } from "../../support/tools.ts";
import { Command, copyWorkbook, run } from "../../support/workbook-copy.ts";

/** Starts the step on these files. `save` changes one, and gives the verdict. */
async function beginSaving(step: Step, files: Files) {
  // The cold runs have a workbook of their own, so they cannot change what the warm one remembers.
  const [warm, cold] = [copyWorkbook(), copyWorkbook()];
  writeFiles(join(warm, "steps", step.name), files);
  const command = new Command(warm, ["step", `${step.number}`]);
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

  async function expectTheTruth(after: string): Promise<boolean> {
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

  function save(name: string, text: string): Promise<boolean> {
    files[name] = text;
    writeWhole(join(warm, "steps", step.name, name), text);
    return expectTheTruth(`after a save of ${name}:\n${text}`);
  }
  return { save, passedAtFirst: await expectTheTruth("at the start") };
}

// The few are one of each kind: with a page, with a curl file, and with two servers. Of those,
// only the last file is solved, and only the first step is broken again.
test.for(soak(allSteps(), [1, 7, 14].map(findStep)))(
  "$name tells the truth while it is solved, broken and fixed",
  async (step, context) => {
    await needsStep(context, step);
    const [starter, solution] = [starterOf(step), codeOf(readFiles(step.solution))];
    // A learner's own tests are advice, so a step passes whatever they hold.
    const needed = tasksIn(starter).filter(({ file }) => !file.endsWith(".test.ts"));
    const all = [...new Set(needed.map(({ file }) => file))];
    const names = soak(all, all.slice(-1));
    const unsolved = Object.fromEntries(names.map((name) => [name, starter[name]]));
    const { save, passedAtFirst } = await beginSaving(step, { ...solution, ...unsolved });

    let passed = passedAtFirst;
    for (const name of names) passed = await save(name, solution[name]);
    expect([passedAtFirst, passed]).toEqual([false, true]);
    for (const name of soak(names, step.number === 1 ? names : [])) {
      const broken = await save(name, `throw new Error("Broken.");\n${solution[name]}`);
      expect([broken, await save(name, solution[name])], name).toEqual([false, true]);
    }
  },
);

test.for(soak([1, 2, 6, 8], [2]))("step %i tells the truth after random edits", async (number) => {
  const step = findStep(number);
  const [starter, solution] = [starterOf(step), codeOf(readFiles(step.solution))];
  const slips = mutantsOf(step);
  const names = [...new Set(slips.map(({ file }) => file))];
  const whole = (textOf) => fc.constantFrom(...names.map((file) => ({ file, code: textOf(file) })));
  const edit = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...slips) },
    { weight: 3, arbitrary: whole((file) => solution[file]) },
    { weight: 1, arbitrary: whole((file) => starter[file]) },
    { weight: 1, arbitrary: whole((file) => `${solution[file]}const count: number = "one";\n`) },
    { weight: 1, arbitrary: whole((file) => solution[file].slice(0, 200)) },
  );
  const { save } = await beginSaving(step, { ...solution });

  for (const { file, code } of fc.sample(edit, {
    seed: number,
    numRuns: soak(6, 3),
    unbiased: true,
  })) {
    await save(file, code);
  }
});
