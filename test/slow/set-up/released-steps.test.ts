// A step that was right in the latest release still passes. The fixture is its solutions' code.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { useChecker } from "../../support/checking.ts";
import { scratchFolder } from "../../support/programs.ts";
import { needsStep } from "../../support/tools.ts";

const fixture = new URL("../../fixtures/solutions-0.3.0.json.gz", import.meta.url);
const released = JSON.parse(`${gunzipSync(readFileSync(fixture))}`);
const check = useChecker();

test.for(Object.keys(released))("%s of version 0.3.0 passes", async (name, context) => {
  const step = findStep(name);
  await needsStep(context, step);
  const { passed, shown } = await check(step.number, scratchFolder(released[name]), "step");
  expect(passed, shown).toBe(true);
});
