// The checks are checked: every program in a step's proofs/ gets the verdict that it should.
import { fileURLToPath } from "node:url";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { findMistake } from "../../../shared/checker/mistakes/explanations.ts";
import { allSteps, findStep, type Step } from "../../../shared/checker/steps.ts";
import { OWN_TESTS } from "../../../shared/checker/subject/folder.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import type { Subject } from "../../../shared/checker/subject/subject.ts";
import { firstFinding } from "../../../shared/checker/verdict.ts";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { showChecks } from "../../../shared/workbook/show/verdict.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { catalogueOf, tasksOf } from "../../support/catalogue.ts";
import { type Edits, editedFiles, type WrongPrograms } from "../../support/edits.ts";
import { edited, scratchFolder } from "../../support/programs.ts";
import { needsStep } from "../../support/tools.ts";
import anyStep from "./any-step.ts";

/** A program's own tests are judged only in steps/. */
const kindFor = (edits: Edits) => (OWN_TESTS in edits ? "step" : "path");

/** Proves step `part` and every `parts`th one after it, so that several test files can share the work. */
export async function proveSteps(part: number, parts: number): Promise<void> {
  const checker = new Checker(true);
  afterAll(() => checker.close());

  async function check(
    step: Step,
    folder: string,
    kind: Subject["kind"] = "path",
    stopAtFirstFinding = false,
  ) {
    const subject = { ...findSubject(step, folder), kind };
    const verdict = await checker.check(step, subject, { stopAtFirstFinding });
    for (const { finding } of verdict.checks) {
      const id = finding?.mistake;
      if (id) expect(findMistake(step, id), `${id} is explained`).toBeDefined();
    }
    return { verdict, first: firstFinding(verdict), shown: showChecks(step, verdict, true) };
  }

  function proveWrong(step: Step, programs: WrongPrograms): void {
    for (const [id, wrong] of Object.entries(programs)) {
      const numbered = wrong.map((edits, i) => [i + 1, edits] as const);
      test.for(numbered)(`${id} %i is caught`, async ([, edits]) => {
        const kind = id === "type-error" ? "step" : kindFor(edits);
        const { first, shown } = await check(step, scratchFolder(edited(step, edits)), kind, true);
        const status = findMistake(step, id)?.advice ? "advice" : "failed";
        // Advice comes last, so nothing failed before it, and no failure can follow.
        expect([first?.finding?.mistake, first?.status], shown).toEqual([id, status]);
        if (process.env.SHOW_FAILURES) process.stdout.write(`\n${shown}\n`);
      });
    }
  }

  function proveTasks(step: Step, tasks: Edits[], starter: string): void {
    const counts = [0, ...tasks.map((_, i) => i + 1)];
    test.for(counts)("is at the next task when %i are done", async (done) => {
      const files = tasks.slice(0, done).reduce(editedFiles, starterOf(step));
      const isLeft = done < tasks.length;
      const kind = kindFor(tasks[isLeft ? done : done - 1]);
      const { verdict, first, shown } = await check(step, scratchFolder(files), kind, isLeft);
      expect(Math.max(...verdict.checks.map(({ task }) => task ?? 0))).toBe(tasks.length);
      if (done === 0) expect(first?.finding?.mistake, shown).toBe(starter);
      if (isLeft) expect(first?.task, shown).toBe(done + 1);
      else expect([verdict.passed, first?.task], shown).toEqual([true, undefined]);
      if (process.env.SHOW_FAILURES) process.stdout.write(`\n${shown}\n`);
    });
  }

  const steps = allSteps().filter(({ number }) => number % parts === part % parts);
  const catalogues = await Promise.all(steps.map(({ name }) => catalogueOf(name)));
  const tasks = await Promise.all(steps.map(({ name }) => tasksOf(name)));
  if (part === 1) describe("any step", () => proveWrong(findStep(6), anyStep.wrong));

  for (const [i, step] of steps.entries()) {
    const { starter, wrong, correct } = catalogues[i];
    describe(step.name, () => {
      beforeEach((context) => needsStep(context, step));

      test("the solution passes as a learner's step, with no advice", async () => {
        const { verdict, first, shown } = await check(step, step.solution, "step");
        expect([verdict.passed, first], shown).toEqual([true, undefined]);
      });

      proveTasks(step, tasks[i], starter);
      proveWrong(step, wrong);

      test.for(Object.entries(correct))("passes: %s", async ([, program]) => {
        const folder =
          program instanceof URL ? fileURLToPath(program) : scratchFolder(edited(step, program));
        const { verdict, shown } = await check(step, folder);
        expect(verdict.passed, shown).toBe(true);
        if (process.env.SHOW_FAILURES) process.stdout.write(`\n${shown}\n`);
      });
    });
  }
}
