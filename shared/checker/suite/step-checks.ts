// A step's test file as a list of checks. Vitest reads the file, and `playAll` plays the list.
import { collectTests, type File } from "@vitest/runner";
import { getNames, getTests } from "@vitest/runner/utils";
import { importBuilt } from "../own-build.js";
import type { Run } from "../run/run.ts";
import { config } from "../runner-config.ts";
import { type CheckResult, hasPassed, type Verdict } from "../verdict.ts";
import { type Haste, playAhead } from "./ahead.ts";
import { type Planned, playAll } from "./play.ts";

declare module "vitest" {
  interface TaskMeta {
    /** Its place among those that were declared. Vitest keeps only plain data here. */
    check?: number;
  }
}

export interface StepOptions {
  /** Its checks open pages, so the simulated browser is started ahead. */
  pages?: boolean;
  /** The task of each mistake that is made in one task, and shows in another one's check. */
  taskOf?: Record<string, number>;
}

type Declared = Pick<Planned, "scenario" | "needs"> & StepOptions;

const declared: Declared[] = [];
const files = new Map<string, File>();

/** Gives the `meta` by which a vitest test stands for this check. */
export const metaFor = (check: Declared) => ({ check: declared.push(check) - 1 });

/** For the commands. Vitest's collector by itself needs no Vite server, and no new process. */
export async function readTestFile(path: string): Promise<File> {
  const importFile = () => importBuilt(path);
  const file = files.get(path) ?? (await collectTests([path], { config, importFile }))[0];
  files.set(path, file);
  if (file.result?.errors) throw file.result.errors[0];
  return file;
}

function checksIn(file: File): (Planned & StepOptions)[] {
  const above = new Set<string>();
  return getTests(file).map((test) => {
    const { name, meta } = test;
    const [check, groups] = [declared[meta.check ?? -1], getNames(test).slice(1, -1)];
    if (!check) throw new Error(`"${name}" must be declared with the \`test\` of checksOf.`);
    const unknown = Array.isArray(check.needs) && check.needs.find((need) => !above.has(need));
    if (unknown) throw new Error(`"${name}" needs "${unknown}", which is not above it.`);
    for (const each of [name, ...groups]) above.add(each);
    return { ...check, name, groups };
  });
}

/** A check that trips over an earlier one's mistake has not shown that its own subject is wrong. */
function unlessRepeated(check: CheckResult, _: number, all: CheckResult[]): CheckResult {
  const { name, task, status, finding } = check;
  if (status !== "failed" || !finding?.mistake) return check;
  const first = all.find((c) => c.status === "failed" && c.finding?.mistake === finding.mistake);
  if (!first || first === check) return check;
  return { name, task, status: "not-run", reason: `First this must pass: ${first.name}` };
}

export async function verdictOf(
  run: Run,
  file: File,
  haste: Haste = {},
  onNews?: (news: CheckResult) => void,
): Promise<Verdict> {
  const list = checksIn(file);
  const [{ pages = false, taskOf = {} }] = list;
  run.prepare(pages);
  // With no page, a second server costs more than it saves.
  const ahead = await playAhead(run, list, pages ? haste : { last: haste.last }, onNews);
  const checks = (await playAll(run, list, ahead)).map(unlessRepeated).map((check) => ({
    ...check,
    task: taskOf[check.finding?.mistake ?? ""] ?? check.task,
  }));
  return { passed: hasPassed(checks), checks };
}
