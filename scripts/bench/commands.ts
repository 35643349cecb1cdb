// Times whole commands, from their start to their end.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../shared/checker/paths.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../shared/checker/subject/folder.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { cliOf, copyWorkbook } from "./watcher.ts";

const APPS = join(ROOT, "test", "apps");
const CLASS_SIZE = 20;
/** In this order: the first finds no remembered verdict, and the last two change steps. */
const COMMANDS = [
  ...["progress", "progress", "hint", "answers 1", "compare 3", "test 3", "test 6", "my-tests 6"],
  ...["report", "lab", "export 7 ../exported", "carry 3", "reset 3"],
];

export type Timed = [name: string, ms: number];

function time(root: string, args: string[]): number {
  const env = { ...process.env, INIT_CWD: root };
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [cliOf(root), ...args], {
    cwd: root,
    env,
  });
  // A command that refuses has timed nothing.
  if (status === 2) console.error(`${args.join(" ")}: ${`${stderr}`.split("\n")[0]}`);
  return status === 2 ? Number.NaN : performance.now() - started;
}

export function* timeCommands(root: string, isFinished: boolean): Generator<Timed> {
  copyWorkbook(root);
  for (const step of allSteps()) {
    const files = { ...starterOf(step), ...(isFinished && readFiles(step.solution)) };
    writeFiles(join(root, "steps", step.name), files);
  }
  for (const command of COMMANDS) yield [command, time(root, command.split(" "))];
}

export const timeReview = (): number => time(ROOT, ["review", join(APPS, "typical")]);

/** A review of copies of the sample apps, taken in turn. */
export function timeClass(folder: string): number {
  const apps = readdirSync(APPS).filter((name) => !name.endsWith(".ts"));
  const copies = Array.from({ length: CLASS_SIZE }, (_, index) => {
    const copy = join(folder, `app-${index}`);
    cpSync(join(APPS, apps[index % apps.length]), copy, { recursive: true });
    return copy;
  });
  return time(ROOT, ["review", ...copies]);
}
