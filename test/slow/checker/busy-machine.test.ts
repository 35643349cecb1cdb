import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { afterAll, beforeAll, expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { catalogueOf } from "../../support/catalogue.ts";
import { edited, scratchFolder } from "../../support/programs.ts";

const RUNS = 3;
/** The steps whose checks stage races on pages, each with a wrong program that loses one. */
const RACES = { 2: "overlapping-polls", 3: "history-gap", 4: "client-sets-counts" };

const checker = new Checker(true);
let burners = [];

beforeAll(() => {
  // Each ends by itself if this process is gone.
  const burn = `for (;;) { for (let i = 0; i < 1e8; i++); process.kill(${process.pid}, 0); }`;
  burners = Array.from({ length: availableParallelism() }, () =>
    spawn(process.execPath, ["-e", burn]),
  );
});

afterAll(async () => {
  for (const burner of burners) burner.kill();
  await checker.close();
});

const programs = [
  ...[1, 2, 3, 4, 5, 6, 7].map((number) => [number, "the solution"]),
  ...Object.entries(RACES),
];

test.for(programs)(
  `step %s gives %s the same verdict ${RUNS} times while every core is busy`,
  { timeout: 1_200_000 },
  async ([number, name]) => {
    const step = findStep(number);
    const edits = (await catalogueOf(step.name)).wrong[name]?.[0];
    const target = findSubject(step, scratchFolder(edited(step, edits ?? {})));
    const verdicts = [];
    while (verdicts.length < RUNS) {
      const { checks } = await checker.check(step, target, { stopAtFirstFinding: true });
      verdicts.push(checks.map((check) => [check.name, check.status, check.finding?.mistake]));
    }

    expect(verdicts[0].find(([, , id]) => id !== undefined)?.[2]).toBe(edits && name);
    expect(verdicts).toEqual(verdicts.map(() => verdicts[0]));
  },
);
