// Checks that are played before their turn, or beside each other, give the verdict of a plain run.
import { afterAll, expect, test } from "vitest";
import { allSteps, findStep } from "../../../shared/checker/steps.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { firstFinding } from "../../../shared/checker/verdict.ts";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { tasksOf } from "../../support/catalogue.ts";
import { editedFiles } from "../../support/edits.ts";
import { scratchFolder } from "../../support/programs.ts";
import { needsStep, soak } from "../../support/tools.ts";

const checker = new Checker(true);
afterAll(() => checker.close());

const outline = ({ checks }) =>
  checks.map(({ name, status, finding }) => [name, status, finding?.mistake]);

test.for(soak(allSteps(), [3, 6].map(findStep)))(
  "$name has news of its failing check, and the same verdict",
  async (step, context) => {
    await needsStep(context, step);
    const tasks = await tasksOf(step.name);
    const files = tasks.slice(0, tasks.length >> 1).reduce(editedFiles, starterOf(step));
    const halfDone = findSubject(step, scratchFolder(files));
    const last = await checker.check(step, halfDone);
    const { name } = firstFinding(last);
    const news = [];
    const haste = { last, lanes: 2, onNews: (each) => news.push([each.name, each.status]) };

    expect(outline(await checker.check(step, halfDone, haste))).toEqual(outline(last));
    const solved = await checker.check(step, findSubject(step, step.solution), haste);
    expect(firstFinding(solved)).toBeUndefined();
    expect(news).toEqual([
      [name, "failed"],
      [name, "passed"],
    ]);
  },
);
