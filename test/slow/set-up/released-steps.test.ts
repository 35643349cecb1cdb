// A step that was right in the latest release still passes. The fixture is its solutions' code.

import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { codeOf, readFiles } from "../../../shared/checker/subject/folder.ts";
import { useChecker } from "../../support/checking.ts";
import { scratchFolder } from "../../support/programs.ts";
import { needsStep } from "../../support/tools.ts";

const fixture = new URL("../../fixtures/solutions-0.3.0.json.gz", import.meta.url);
const released = JSON.parse(`${gunzipSync(readFileSync(fixture))}`);
const check = useChecker();

// One that is still today's solution has its proof. The first stays, so this file has a test.
const changed = Object.keys(released)
  .map(findStep)
  .filter(
    ({ name, solution }, i) =>
      i === 0 || !isDeepStrictEqual(released[name], codeOf(readFiles(solution))),
  );

test.for(changed)("$name of version 0.3.0 passes", async (step, context) => {
  await needsStep(context, step);
  const { passed, shown } = await check(step.number, scratchFolder(released[step.name]), "step");
  expect(passed, shown).toBe(true);
});
