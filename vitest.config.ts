import { defineConfig } from "vitest/config";

// The checks of your steps. The workbook's own tests are in test/config.ts.
export default defineConfig({
  test: {
    include: ["test/steps/*/checks.test.ts"],
    reporters: ["dot"],
    maxWorkers: 2,
    // These are limits for a hang, on a slow machine. No test is about speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
