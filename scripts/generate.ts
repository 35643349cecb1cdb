// Copies the untouched starters, package.json and the dotfiles that npm leaves out of a package to
// where the commands find them after a learner's edits. It also renews the manual's sample review.
// With --check it writes nothing, and fails if a copy is stale.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../shared/chat/text-file.ts";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps } from "../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../shared/checker/subject/folder.ts";
import { GENERATED, KEPT } from "../shared/workbook/set-up/release.js";
import { MANUAL_FILE, manualWithSample } from "./review-sample.ts";

// This never changes. Version 0.3.0 updates only from a copy that has the file, and by its version
// refuses to take a later workbook backwards.
const FOR_0_3_0 = '{ "version": "0.4.0 or later" }\n';

const folder = join(ROOT, GENERATED);
const wanted: Files = Object.fromEntries([
  ...allSteps().flatMap((step) =>
    Object.entries(readFiles(step.folder))
      .filter(([name]) => name !== "README.md")
      .map(([name, text]) => [`starters/${step.name}/${name}`, text]),
  ),
  ...Object.entries(KEPT).map(([name, copy]) => [copy, readText(join(ROOT, name))]),
  ["release.json", FOR_0_3_0],
]);
const manual = manualWithSample();

if (process.argv.includes("--check")) {
  const found = readFiles(folder);
  const stale = Object.keys({ ...found, ...wanted }).filter((name) => found[name] !== wanted[name]);
  if (manual !== readText(MANUAL_FILE)) stale.push("docs/reviewing.md");
  if (stale.length > 0) {
    console.error(`Stale: ${stale.join(", ")}. Run: npm run generate`);
    process.exitCode = 1;
  }
} else {
  rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, wanted);
  writeFileSync(MANUAL_FILE, manual);
}
