// Times a save to its verdict for each step, and one review, beside a plain run of vitest.
// See README.md.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps, findStep, type Step } from "../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../shared/checker/subject/folder.ts";
import { starterOf } from "../shared/workbook/work/starters.ts";
import { Watcher } from "./bench/watcher.ts";

const SAVES = 5;
const REVIEWS = 3;
const APP = "test/apps/typical";
const PAGES = ["page.ts", "websocket.ts", "polling.ts"];
const SCRATCH = join(ROOT, ".scratch", `bench-${process.pid}`);

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A person reads the verdict and edits. Meanwhile the next processes start and warm up. */
async function untilIdle(): Promise<void> {
  const workedMs = (): number => cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);
  for (let looks = 0; looks < 20; looks++) {
    const before = workedMs();
    await sleep(500);
    if (workedMs() - before < 100) return;
  }
}

function timeBaseline(): number {
  const cwd = join(SCRATCH, "baseline");
  writeFiles(cwd, {
    "package.json": '{ "type": "module" }',
    "vitest.config.js": "export default {};",
    "one.test.ts":
      'import { expect, test } from "vitest"; test("adds", () => expect(1 + 1).toBe(2));',
  });
  const started = performance.now();
  const { status, stderr } = spawnSync("npx vitest run", { cwd, shell: true });
  if (status !== 0) throw new Error(`The baseline failed.\n${stderr}`);
  return performance.now() - started;
}

/** The median for each of the named files, or none if the step cannot be checked on this machine. */
async function timeSaves(
  step: Step,
  files: Files,
  word: string,
  names: string[],
): Promise<number[]> {
  const root = join(SCRATCH, "workbook");
  const watcher = new Watcher(root, step, files);
  try {
    if ((await watcher.verdict()).includes("could not be checked")) return [];
    const times = names.map((): number[] => []);
    for (let i = 0; i < SAVES * names.length; i++) {
      await untilIdle();
      const { verdict, ms } = await watcher.save(names[i % names.length]);
      if (!verdict.includes(`: ${word}.`))
        throw new Error(`Expected "${word}", and got: ${verdict}`);
      times[i % names.length].push(ms);
    }
    return times.map(median);
  } finally {
    await watcher.stop();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The whole command, from its start to its end. Nothing is warm, and nothing is remembered. */
function timeReview(): number {
  const args = [join(ROOT, "shared", "workbook", "launch.js"), "review", join(ROOT, APP)];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args);
  if (status !== 0) throw new Error(`The review did not pass.\n${stdout}${stderr}`);
  return performance.now() - started;
}

const asked = process.argv.slice(2);
const steps =
  asked.length > 0 ? asked.filter((word) => word !== "review").map(findStep) : allSteps();
const reviews: number[] = [];
const baselines: number[] = [];
const rows: { name: string; times: (number | undefined)[] }[] = [];
try {
  timeBaseline();
  for (const step of steps) {
    console.error(`Timing ${step.name}`);
    baselines.push(timeBaseline(), timeBaseline());
    const solution = readFiles(step.solution);
    const page = PAGES.filter((name) => name in solution).slice(0, 1);
    const [starter] = await timeSaves(step, starterOf(step), "not yet", ["server.ts"]);
    const [onServer, onPage] = await timeSaves(step, solution, "passed", ["server.ts", ...page]);
    rows.push({ name: step.name, times: [starter, onServer, onPage] });
  }
  if (asked.length === 0 || asked.includes("review")) {
    console.error("Timing a review");
    for (let i = 0; i < REVIEWS; i++) {
      await untilIdle();
      baselines.push(timeBaseline(), timeBaseline());
      reviews.push(timeReview());
    }
  }
} finally {
  rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 5 });
}

const baseline = median(baselines);
const cell = (ms?: number): string =>
  ms === undefined ? "-" : `${Math.round(ms)} ms (${(ms / baseline).toFixed(2)})`;
const line = (name: string, cells: string[]): string =>
  `| ${name.padEnd(28)} | ${cells.map((text) => text.padStart(15)).join(" | ")} |`;
console.log(`\nNode ${process.versions.node}, ${cpus().length} cores, ${cpus()[0]?.model.trim()}`);
console.log(`Baseline: ${Math.round(baseline)} ms, the median of ${baselines.length} runs.`);
if (rows.length > 0) {
  console.log(`Save to verdict: the median of ${SAVES} saves, and its ratio to the baseline.\n`);
  const titles = ["Starter", "Solution", "Its page"];
  const rules = titles.map(() => `${"-".repeat(14)}:`);
  console.log(`${line("Step", titles)}\n${line("-".repeat(28), rules)}`);
  for (const { name, times } of rows) console.log(line(name, times.map(cell)));
}
if (reviews.length > 0) {
  console.log(`\nA review of ${APP} from a cold start, the median of ${REVIEWS}:`);
  console.log(`${cell(median(reviews))}.`);
}
