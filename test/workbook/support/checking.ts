import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { firstFinding } from "../../../shared/workbook/check/results.ts";
import { findTarget, type Target } from "../../../shared/workbook/check/target.ts";
import { showChecks } from "../../../shared/workbook/show/verdict.ts";
import { type Files, writeFiles } from "../../../shared/workbook/work/folder.ts";
import { findStep } from "../../../shared/workbook/work/steps.ts";

/** One checker for a whole test file, as `npm run step` has one for all its saves. */
export function useChecker() {
  const checker = new Checker(true);
  afterAll(() => checker.close());
  return async (number: number, path: string, kind: Target["kind"] = "path") => {
    const step = findStep(number);
    const target = { ...findTarget(step, path), kind };
    const verdict = await checker.check(step, target, { stopAtFirstFinding: kind === "path" });
    const shown = await showChecks(step, verdict, true);
    return { ...verdict, finding: firstFinding(verdict)?.finding, shown };
  };
}

/** A folder with no workbook above it, so that nothing is found by luck. */
export function elsewhere(files: Files): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "Zoë's class ")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  writeFiles(folder, files);
  return folder;
}
