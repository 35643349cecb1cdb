import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { findStep } from "../../shared/checker/steps.ts";
import { type Files, writeFiles } from "../../shared/checker/subject/folder.ts";
import { findSubject } from "../../shared/checker/subject/given.ts";
import type { Subject } from "../../shared/checker/subject/subject.ts";
import { firstFinding } from "../../shared/checker/verdict.ts";
import { Checker } from "../../shared/workbook/check/checker.ts";
import { showChecks } from "../../shared/workbook/show/verdict.ts";

/** One checker for a whole test file, as `npm run step` has one for all its saves. */
export function useChecker(keepWarm = true) {
  const checker = new Checker(keepWarm);
  afterAll(() => checker.close());
  return async (number: number, path: string, kind: Subject["kind"] = "path") => {
    const step = findStep(number);
    const subject = { ...findSubject(step, path), kind };
    const verdict = await checker.check(step, subject, { stopAtFirstFinding: kind !== "step" });
    const shown = showChecks(step, verdict, true);
    return { ...verdict, finding: firstFinding(verdict)?.finding, shown };
  };
}

/** A folder with no workbook above it, so that nothing is found by luck. */
export function elsewhere(files: Files): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "Zoë's class ")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  writeFiles(folder, files);
  return folder;
}
