import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { familyOf } from "../../../scripts/bench/machine.ts";
import { Watcher } from "../../../scripts/bench/watcher.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles } from "../../../shared/checker/subject/folder.ts";
import { scratchFolder } from "../../support/programs.ts";
import { needs, onPath, soak } from "../../support/tools.ts";

const SAVES = soak(50, 15);

/** The spare processes for the next save start after the verdict, and load for a while. */
async function measureAtRest(ps, pid) {
  for (let calm = 0; ; await sleep(200)) {
    const now = familyOf(pid, ps);
    calm = now.isBusy ? 0 : calm + 1;
    if (calm === 3) return now;
  }
}

test.for(soak([1, 3, 6], [1]))(
  `step %i does not grow over ${SAVES} saves`,
  async (number, context) => {
    const ps = needs(context, onPath("ps"), "the test of many saves. It needs ps.");
    const step = findStep(number);
    const watcher = new Watcher(scratchFolder(), step, readFiles(step.solution));
    onTestFinished(() => watcher.stop());
    await watcher.verdict();

    const samples = [];
    for (let saves = 1; saves <= SAVES; saves++) {
      expect((await watcher.save()).verdict).toMatch(/: passed\./);
      if (saves % 5 === 0) samples.push(await measureAtRest(ps, watcher.child.pid));
    }

    // Memory rises and falls with garbage collection, so the peaks of two stretches are compared.
    const peak = (part, key) => Math.round(Math.max(...part.map((sample) => sample[key])));
    const [early, late] = [samples.slice(0, soak(6, 2)), samples.slice(soak(6, 2))];
    const figures = ["processes", "mb"].map(
      (key) => `${key} ${peak(early, key)} → ${peak(late, key)}`,
    );
    console.log(`Step ${number}, early and late peaks: ${figures.join(", ")}`);
    expect(peak(late, "processes")).toBeLessThanOrEqual(peak(early, "processes"));
    expect(peak(late, "mb")).toBeLessThan(peak(early, "mb") * 1.1);
  },
);
