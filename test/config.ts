// The workbook's own tests. Editors look for "vitest" in a name, and should find only the steps.
import { join } from "node:path";
import { defineConfig } from "vitest/config";

const project = (name: string, include: string[], exclude: string[] = []) => ({
  extends: true as const,
  test: { name, include, exclude },
});

export default defineConfig({
  root: join(import.meta.dirname, ".."),
  test: {
    reporters: ["dot"],
    maxWorkers: 2,
    // Printed commands are then the same on every system.
    env: { WORKBOOK_SHELL: "sh" },
    // These are limits for a hang, on a slow machine. No test is about speed.
    testTimeout: 600_000,
    hookTimeout: 120_000,
    projects: [
      project("quick", ["test/quick/*.test.ts", "test/steps/*/proofs/*.test.ts"]),
      project("proofs", ["test/slow/proofs/*.test.ts"]),
      project("systems", ["test/slow/systems/*.test.ts"]),
      project("soak", ["test/slow/*/*.test.ts"], ["test/slow/{proofs,systems}/**"]),
    ],
  },
});
