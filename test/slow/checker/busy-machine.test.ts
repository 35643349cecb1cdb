import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { beforeAll, expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { catalogueOf } from "../../support/catalogue.ts";
import { useChecker } from "../../support/checking.ts";
import { edited, scratchFolder } from "../../support/programs.ts";
import { soak } from "../../support/tools.ts";

const RUNS = soak(3, 1);
/** The steps whose checks stage races on pages, each with a wrong program that loses one. */
const RACES = { 2: "overlapping-polls", 3: "history-gap", 4: "client-sets-counts" };

const check = useChecker();
beforeAll(() => {
  // Each ends by itself if this process is gone.
  const burn = `for (;;) { for (let i = 0; i < 1e8; i++); process.kill(${process.pid}, 0); }`;
  const burners = Array.from({ length: availableParallelism() }, () =>
    spawn(process.execPath, ["-e", burn]),
  );
  return () => burners.map((burner) => burner.kill());
});

const solved = soak([1, 2, 3, 4, 5, 6, 7], [4]).map((number) => [number, "the solution"]);

test.for([...solved, ...Object.entries(RACES)])(
  "step %s gives %s its usual verdict while every core is busy",
  async ([number, name]) => {
    const step = findStep(number);
    const edits = (await catalogueOf(step.name)).wrong[name]?.[0];
    const folder = scratchFolder(edited(step, edits ?? {}));

    for (let run = 0; run < RUNS; run++) {
      const { finding, shown } = await check(step.number, folder);
      expect(finding?.mistake, shown).toBe(edits && name);
    }
  },
);
