// The verdict on a learner's step as its files are now. A remembered verdict is used only while
// everything that it came from is the same, so deleting its file changes nothing but the wait.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { ROOT } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { fingerprint } from "../../checker/subject/folder.ts";
import { findSubject } from "../../checker/subject/given.ts";
import {
  dataStamps,
  isCode,
  programFiles,
  WORKBOOK_FOLDERS,
} from "../../checker/subject/program-files.ts";
import type { Verdict } from "../../checker/verdict.ts";
import { onLeave, unlessLeaving } from "../process/leave.ts";
import { forgetMendedSlips, hintsGivenIn } from "../work/hints-given.ts";
import { portInUse } from "../work/port-in-use.ts";
import { starterOf } from "../work/starters.ts";
import { StateFile } from "../work/state.ts";
import type { Checker, CheckOptions } from "./checker.ts";

const SETTINGS = ["package-lock.json", "tsconfig.json"].map((name) => join(ROOT, name));

let ownChecker: Promise<Checker> | undefined;
let workbookPrint: string | undefined;

export interface VerdictOptions extends CheckOptions {
  /** Called when there is no remembered verdict, just before the checks run. */
  onCheck?: (step: Step) => void;
  /** Without one, a checker is started when first needed, and closed when the command leaves. */
  checker?: Checker;
}

/** The verdict on the learner's own step. Throws `Cannot` if it cannot be checked. */
export async function currentVerdict(step: Step, options: VerdictOptions = {}): Promise<Verdict> {
  return rememberedVerdict(step) ?? freshVerdict(step, options);
}

export function rememberedVerdict(step: Step): Verdict | undefined {
  const kept = fileOf(step).read();
  return kept && kept.key === keyOf(step) ? kept.verdict : undefined;
}

/** Runs the checks on the learner's own step, whatever is remembered, and remembers the verdict. */
export async function freshVerdict(step: Step, options: VerdictOptions = {}): Promise<Verdict> {
  const subject = findSubject(step, undefined, portInUse());
  const key = keyOf(step);
  options.onCheck?.(step);
  const checker = options.checker ?? (await startChecker());
  const verdict = await unlessLeaving(checker.check(step, subject, options));
  // After a save during the check, nobody knows which code the verdict is about.
  if (keyOf(step) === key) fileOf(step).write({ key, verdict });
  forgetMendedSlips(hintsGivenIn(step), verdict);
  return verdict;
}

/** True if the step's code is the starter's. Every starter fails, so it needs no check. */
export function isUntouched(step: Step): boolean {
  const [files, starter] = [programFiles(step.folder), starterOf(step)];
  const names = [...Object.keys(files), ...Object.keys(starter).filter(isCode)];
  return names.every((name) => files[name] === starter[name]);
}

const fileOf = (step: Step) =>
  new StateFile<{ key: string; verdict: Verdict }>(`verdict-${step.name}`);

/** The one checker of this command. It is closed when the command leaves. */
export function startChecker(): Promise<Checker> {
  // Vitest is slow to load, and a remembered verdict does not need it.
  ownChecker ??= import("./checker.ts").then(({ Checker }) => {
    const checker = new Checker(true);
    onLeave(() => checker.close());
    return checker;
  });
  return ownChecker;
}

function keyOf(step: Step): string {
  workbookPrint ??= [
    process.versions.node,
    ...WORKBOOK_FOLDERS.map((folder) => fingerprint(programFiles(folder))),
    ...SETTINGS.filter(existsSync).map((file) => fingerprint({ file: readText(file) })),
  ].join();
  // The bytes, since Node refuses in UTF-16 the text that it takes in UTF-8.
  const code = Object.keys(programFiles(step.folder)).map((name) => [
    name,
    readFileSync(join(step.folder, name), "latin1"),
  ]);
  const data = fingerprint(dataStamps(step.folder));
  return fingerprint({ workbookPrint, code: JSON.stringify(code), data, port: `${portInUse()}` });
}
