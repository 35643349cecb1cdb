// Copies the untouched starters, package.json and the dotfiles that npm leaves out of a package to
// where the commands find them after a learner's edits. It also renews the manual's sample review.
// With --check it writes nothing, and fails if a copy is stale.

import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { readText } from "../shared/chat/text-file.ts";
import { ROOT, showPath } from "../shared/checker/paths.ts";
import { allSteps } from "../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../shared/checker/subject/folder.ts";
import { GENERATED, KEPT } from "../shared/workbook/set-up/release.js";
import { MANUAL_FILE, manualWithSample } from "./review-sample.ts";

// This never changes. Version 0.3.0 updates only from a copy that has the file, and by its version
// refuses to take a later workbook backwards.
const FOR_0_3_0 = '{ "version": "0.4.0 or later" }\n';

const wanted = new Map<string, Files>(
  allSteps().map((step) => {
    const { "README.md": _, ...starter } = readFiles(step.folder);
    return [step.starter, starter];
  }),
).set(join(ROOT, GENERATED), {
  ...Object.fromEntries(Object.entries(KEPT).map(([name, to]) => [to, readText(join(ROOT, name))])),
  "release.json": FOR_0_3_0,
});
const manual = manualWithSample();

if (process.argv.includes("--check")) {
  const stale = [...wanted].flatMap(([folder, files]) =>
    existsSync(folder) && isDeepStrictEqual(readFiles(folder), files) ? [] : showPath(folder),
  );
  if (manual !== readText(MANUAL_FILE)) stale.push("docs/reviewing.md");
  if (stale.length > 0) {
    console.error(`Stale: ${stale.join(", ")}. Run: npm run generate`);
    process.exitCode = 1;
  }
} else {
  for (const [folder, files] of wanted) {
    rmSync(folder, { recursive: true, force: true });
    writeFiles(folder, files);
  }
  writeFileSync(MANUAL_FILE, manual);
}
