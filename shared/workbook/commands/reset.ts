import { Cannot } from "../../checker/cannot.ts";
import { showPath } from "../../checker/paths.ts";
import { findStep } from "../../checker/steps.ts";
import { replaceFolder } from "../work/backups.ts";
import { starterOf } from "../work/starters.ts";

export default function reset(number?: string): void {
  if (number === undefined) throw new Cannot("Say which step to start again: npm run reset 1");
  const step = findStep(number);
  const starter = starterOf(step);
  const backup = replaceFolder(step.folder, starter);
  if (backup) {
    console.log(`Backup: ${showPath(backup)}`);
    console.log(`Step ${step.number} is the starter again. Your written answers are as they were.`);
  } else {
    console.log(`${showPath(step.folder)} was missing. The starter is back.`);
  }
  if (!("README.md" in starter)) {
    console.log("Its lesson, README.md, is missing. Get it from a fresh copy of the workbook.");
  }
  console.log(`Next: npm run step ${step.number}`);
}
