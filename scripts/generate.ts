// Copies the untouched starters to where the commands can find them after a learner's edits, and
// the files that npm leaves out of a package to where `init` can find them.
// With --check it writes nothing, and fails if a copy is stale.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../shared/chat/text-file.ts";
import { ROOT } from "../shared/workbook/paths.ts";
import { LEFT_OUT } from "../shared/workbook/set-up/init.js";
import { type Files, readFiles, writeFiles } from "../shared/workbook/work/folder.ts";
import { GENERATED } from "../shared/workbook/work/starters.ts";
import { allSteps } from "../shared/workbook/work/steps.ts";

const asJson = (files: Files): string => `${JSON.stringify(files, null, 2)}\n`;
const wanted: Files = Object.fromEntries([
  ...allSteps().map((step) => [`${step.name}.json`, asJson(readFiles(step.folder))]),
  ...Object.entries(LEFT_OUT).map(([name, copy]) => [copy, readText(join(ROOT, name))]),
]);

if (process.argv.includes("--check")) {
  const found = readFiles(GENERATED);
  const stale = Object.keys({ ...found, ...wanted }).filter((name) => found[name] !== wanted[name]);
  if (stale.length > 0) {
    console.error(`Stale: ${stale.join(", ")}. Run: npm run generate`);
    process.exitCode = 1;
  }
} else {
  rmSync(GENERATED, { recursive: true, force: true });
  writeFiles(GENERATED, wanted);
}
