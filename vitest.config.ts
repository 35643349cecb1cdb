import { defineConfig } from "vitest/config";

// The checks of your steps. The workbook's own tests are in test/config.ts.
export default defineConfig({
  test: {
    include: ["test/steps/*/checks.test.ts"],
    reporters: ["dot"],
    maxWorkers: 2,
    // The checks run your code and do not import it, so vitest must be told which save concerns them.
    watchTriggerPatterns: [
      {
        pattern: /\/steps\/(\d\d-[a-z-]+)\/.*\.(ts|js|html|sh)$/,
        testsToRun: (_, [, step]) => `test/steps/${step}/checks.test.ts`,
      },
    ],
  },
});
