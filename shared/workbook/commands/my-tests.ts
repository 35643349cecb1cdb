import { existsSync } from "node:fs";
import { join } from "node:path";
import { startVitest } from "vitest/node";
import { Cannot } from "../../checker/cannot.ts";
import { showPath } from "../../checker/paths.ts";
import { findStep } from "../../checker/steps.ts";
import { isTest, listFiles, OWN_TESTS } from "../../checker/subject/folder.ts";
import { writeWhole } from "../set-up/files.js";
import { starterOf } from "../work/starters.ts";

export default async function myTests(number?: string): Promise<number> {
  if (number === undefined) throw new Cannot("Say which step, as in: npm run my-tests 6");
  const step = findStep(number);
  const [file, given] = [join(step.folder, OWN_TESTS), starterOf(step)[OWN_TESTS]];
  if (given && !existsSync(file)) {
    writeWhole(file, given);
    console.log(`Added ${showPath(file)}, with one test.`);
  }
  if (!listFiles(step.folder).some(isTest)) {
    throw new Cannot(`${showPath(step.folder)} has no test file, such as ${OWN_TESTS}.`);
  }
  // The workbook's vitest.config.ts means the checks, so it is left out.
  const options = { config: false, cache: false, watch: false, reporters: "verbose" } as const;
  const vitest = await startVitest("test", [], { ...options, root: step.folder });
  await vitest.close();
  return process.exitCode ? 1 : 0;
}
