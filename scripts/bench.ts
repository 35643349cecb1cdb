// Times saves, commands and reviews, beside a plain run of vitest. See README.md.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps, type Step } from "../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../shared/checker/subject/folder.ts";
import { starterOf } from "../shared/workbook/work/starters.ts";
import { tasksOf } from "../test/support/catalogue.ts";
import { editedFiles } from "../test/support/edits.ts";
import { timeClass, timeCommands, timeReview } from "./bench/commands.ts";
import { familyOf, untilIdle } from "./bench/machine.ts";
import { Watcher } from "./bench/watcher.ts";

const ROUNDS = 3;
const SCRATCH = join(ROOT, ".scratch", `bench-${process.pid}`);
const WORKBOOK = join(SCRATCH, "workbook");

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const cleanUp = (): void => rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 5 });
const baselines: number[] = [];

function timeBaseline(): void {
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
  baselines.push(performance.now() - started);
}

/** A machine's speed drifts, so a time is compared with the baselines nearest before it. */
function cell(ms = Number.NaN): string {
  if (Number.isNaN(ms)) return "-";
  return `${Math.round(ms)} ms (${(ms / median(baselines.slice(-ROUNDS))).toFixed(2)})`;
}

const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);

function table(...titles: string[]): void {
  console.log();
  row(...titles);
  row(...titles.map((_, index) => (index === 0 ? "---" : "--:")));
}

/** The medians, or nothing if the step cannot be checked on this machine. */
async function timeSaves(step: Step, files: Files, word: string) {
  const watcher = new Watcher(WORKBOOK, step, files);
  try {
    if ((await watcher.verdict()).includes("could not be checked")) return undefined;
    const [news, whole, mb]: number[][] = [[], [], []];
    for (let i = 0; i < ROUNDS; i++) {
      await untilIdle();
      if (process.platform !== "win32") mb.push(familyOf(watcher.child.pid).mb);
      const { verdict, ms, newsMs } = await watcher.save();
      if (!verdict.includes(`: ${word}.`)) throw new Error(`Expected "${word}": ${verdict}`);
      news.push(newsMs ?? ms);
      whole.push(ms);
    }
    return { news: median(news), whole: median(whole), mb: median(mb) };
  } finally {
    await watcher.stop();
    cleanUp();
  }
}

async function timeStep(step: Step): Promise<void> {
  timeBaseline();
  const tasks = await tasksOf(step.name);
  const half = tasks.slice(0, tasks.length >> 1).reduce(editedFiles, starterOf(step));
  const middle = await timeSaves(step, half, "not yet");
  const solved = await timeSaves(step, readFiles(step.solution), "passed");
  const memory = solved?.mb ? `${Math.round(solved.mb)} MB` : "-";
  row(step.number, cell(middle?.news), cell(middle?.whole), cell(solved?.whole), memory);
}

const asked = process.argv.slice(2);
const isAsked = (word: string | number): boolean => asked.length === 0 || asked.includes(`${word}`);
console.log(`Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0]?.model.trim()}`);
try {
  for (let i = 0; i < ROUNDS; i++) timeBaseline();
  const steps = allSteps().filter(({ number }) => isAsked(number));
  if (steps.length > 0)
    table("Step", "Half done: news", "Half done: verdict", "Solution", "Memory");
  for (const step of steps) await timeStep(step);
  if (isAsked("commands")) {
    const [fresh, finished] = [false, true].map((isFinished) => {
      cleanUp();
      timeBaseline();
      return [...timeCommands(WORKBOOK, isFinished)].map(([name, ms]) => [name, cell(ms)]);
    });
    table("Command", "Fresh workbook", "Finished workbook");
    for (const [index, cells] of fresh.entries()) row(...cells, finished[index][1]);
  }
  if (isAsked("review")) {
    table("Review", "Time");
    timeBaseline();
    row("One app", cell(median(Array.from({ length: ROUNDS }, timeReview))));
    row("Twenty apps", cell(timeClass(SCRATCH)));
  }
  console.log(`\nThe median of all baselines was ${Math.round(median(baselines))} ms.`);
} finally {
  cleanUp();
}
