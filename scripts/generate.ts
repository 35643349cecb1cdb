// Copies the untouched starters to where the commands can find them after a learner's edits, and
// the dotfiles that npm leaves out of a package to where `init` can find them. It also adds to the
// list of what is promised, and never takes a line from that. It renews the manual's sample review.
// Last, it lists every file with its hash, for `init` and `update`.
// With --check it writes nothing, and fails if a copy is stale.

import { rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readText } from "../shared/chat/text-file.ts";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps } from "../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../shared/checker/subject/folder.ts";
import { describeRelease, LEFT_OUT, RELEASE_FILE } from "../shared/workbook/set-up/release.js";
import { GENERATED } from "../shared/workbook/work/starters.ts";
import { PROMISES_FILE, promisesKept, promisesMade } from "./promises.ts";
import { MANUAL_FILE, manualWithSample } from "./review-sample.ts";

const wanted: Files = Object.fromEntries([
  ...allSteps().flatMap((step) =>
    Object.entries(readFiles(step.folder)).map(([name, text]) => [
      `starters/${step.name}/${name}`,
      text,
    ]),
  ),
  ...Object.entries(LEFT_OUT).map(([name, copy]) => [copy, readText(join(ROOT, name))]),
]);

const made = promisesMade();
const promises = [...new Set([...made, ...(await promisesKept())])].sort();
const manual = manualWithSample();
const release = (): string => `${JSON.stringify(describeRelease(ROOT), null, 2)}\n`;

if (process.argv.includes("--check")) {
  const found = readFiles(GENERATED);
  wanted[basename(RELEASE_FILE)] = release();
  const stale = Object.keys({ ...found, ...wanted }).filter((name) => found[name] !== wanted[name]);
  if (promises.length > made.length) stale.push("promises.txt");
  if (manual !== readText(MANUAL_FILE)) stale.push("docs/reviewing.md");
  if (stale.length > 0) {
    console.error(`Stale: ${stale.join(", ")}. Run: npm run generate`);
    process.exitCode = 1;
  }
} else {
  rmSync(GENERATED, { recursive: true, force: true });
  writeFiles(GENERATED, wanted);
  writeFileSync(MANUAL_FILE, manual);
  writeFileSync(PROMISES_FILE, `${promises.join("\n")}\n`);
  writeFileSync(join(ROOT, RELEASE_FILE), release());
}
