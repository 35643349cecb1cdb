import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Watcher } from "../../../scripts/bench/watcher.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles } from "../../../shared/checker/subject/folder.ts";
import { scratchFolder } from "../../support/programs.ts";
import { needs, onPath } from "../../support/tools.ts";

/** The watcher and all that it has started: how many processes, and their memory in MB. */
function measure(ps, pid) {
  const table = execFileSync(ps, ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" });
  const all = table
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const family = (parent) => [
    parent,
    ...all.filter(([, ppid]) => ppid === parent[0]).flatMap(family),
  ];
  const ours = family(all.find(([id]) => id === pid)).filter(([, , rss]) => rss > 0);
  return { processes: ours.length, mb: ours.reduce((sum, [, , rss]) => sum + rss, 0) / 1024 };
}

test.for([1, 6])(
  "step %i does not grow over 50 saves",
  { timeout: 1_200_000 },
  async (number, context) => {
    const ps = needs(context, onPath("ps"), "the test of many saves. It needs ps.");
    const step = findStep(number);
    const watcher = new Watcher(scratchFolder(), step, readFiles(step.solution));
    onTestFinished(() => watcher.stop());
    await watcher.verdict();

    const samples = [];
    for (let saves = 1; saves <= 50; saves++) {
      expect((await watcher.save()).verdict).toMatch(/: passed\./);
      if (saves % 5 !== 0) continue;
      // The spare processes for the next save start after the verdict.
      await sleep(3000);
      samples.push(measure(ps, watcher.child.pid));
    }

    // Memory rises and falls with garbage collection, so the peaks of two stretches are compared.
    const peak = (part, key) => Math.round(Math.max(...part.map((sample) => sample[key])));
    const [early, late] = [samples.slice(0, 6), samples.slice(-4)];
    const figures = ["processes", "mb"].map(
      (key) => `${key} ${peak(early, key)} → ${peak(late, key)}`,
    );
    console.log(`Step ${number}, peaks in saves 1–30 and 31–50: ${figures.join(", ")}`);
    expect(peak(late, "processes")).toBeLessThanOrEqual(peak(early, "processes"));
    expect(peak(late, "mb")).toBeLessThan(peak(early, "mb") * 1.1);
  },
);
