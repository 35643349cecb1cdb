import { test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { solveBreakAndMend } from "../../support/saves.ts";

// The soaks do the same for every other step.
test("step 1 tells the truth after every save", { timeout: 600_000 }, () =>
  solveBreakAndMend(findStep(1)),
);
