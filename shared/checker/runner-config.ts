import type { VitestRunnerConfig } from "@vitest/runner";
import { ROOT } from "./paths.ts";

/** For vitest's runner by itself, which needs no Vite server. */
export const config: VitestRunnerConfig = {
  root: ROOT,
  name: undefined,
  setupFiles: [],
  passWithNoTests: false,
  testNamePattern: undefined,
  allowOnly: true,
  sequence: { seed: 0, hooks: "stack", setupFiles: "list" },
  chaiConfig: undefined,
  maxConcurrency: 1,
  testTimeout: 0,
  hookTimeout: 0,
  retry: 0,
  includeTaskLocation: false,
  tags: [],
  tagsFilter: undefined,
  strictTags: false,
};
