import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    reporters: ["dot"],
    maxWorkers: 2,
    // Printed commands are then the same on every system.
    env: { WORKBOOK_SHELL: "sh" },
    // These are limits for a hang, on a slow machine. No test is about speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: "workbook", include: ["test/{quick,cases}/**/*.test.ts"] },
      },
      { extends: true, test: { name: "proofs", include: ["test/slow/proofs/*.test.ts"] } },
      {
        extends: true,
        test: { name: "soak", testTimeout: 600_000, include: ["test/slow/*.test.ts"] },
      },
      {
        extends: true,
        // They share one Wine, which each test stops.
        test: {
          name: "systems",
          testTimeout: 600_000,
          fileParallelism: false,
          include: ["test/slow/systems/*.test.ts"],
        },
      },
      // For an editor's test runner: the checks of the learner's own steps.
      { extends: true, test: { name: "steps", include: ["test/steps/*/checks.test.ts"] } },
    ],
  },
});
