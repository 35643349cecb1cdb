// The workbook's own tests. Editors look for "vitest" in a name, and should find only the steps.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { total } from "./support/total.ts";

/** The longest files start first, so that the short ones fill every core to the end. */
const LONGEST = [
  "/quick/solutions-",
  ...["proofs", "checker", "systems", "set-up", "commands", "service"].map((n) => `/slow/${n}/`),
];

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      [...LONGEST, ""].findIndex((part) => moduleId.includes(part));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

// A slow test often waits, so one more runs than there are cores. Each needs up to 1 GB.
const slow = { maxWorkers: Math.min(availableParallelism() + 1, 4), testTimeout: 900_000 };

const PROJECTS = [
  // These files share their modules, which are then loaded once. So none may mock a module.
  { name: "quick", include: ["test/quick/*.test.ts"], isolate: false, maxWorkers: 2 },
  { name: "proofs", include: ["test/slow/proofs/*.test.ts"], ...slow },
  { name: "systems", include: ["test/slow/systems/*.test.ts"], ...slow },
  {
    name: "soak",
    include: ["test/slow/*/*.test.ts", "test/steps/*/proofs/*.test.ts"],
    exclude: ["test/slow/{proofs,systems}/**"],
    ...slow,
  },
];

export default defineConfig({
  root: join(import.meta.dirname, ".."),
  test: {
    reporters: ["dot", total],
    sequence: { sequencer: LongestFirst },
    // Printed commands are then the same on every system.
    env: { WORKBOOK_SHELL: "sh" },
    // These are limits for a hang, on a slow machine. No test is about speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: PROJECTS.map((test) => ({ extends: true, test })),
  },
});
