import type { Reporter } from "vitest/node";
import { wrap } from "../../shared/terminal/text.ts";

/** Ends a run with what was left out and why, and with one line that counts the tests. */
export const total: Reporter = {
  onTestRunEnd(modules, errors) {
    const results = modules.flatMap(({ children }) =>
      [...children.allTests()].map((test) => test.result()),
    );
    const amount = (state: string): number => results.filter((each) => each.state === state).length;
    const broken = modules.filter(
      (module) => !module.ok() && [...module.children.allTests("failed")].length === 0,
    );
    const failed = amount("failed") + broken.length + errors.length;
    const notes = results.flatMap((result) => (result.state === "skipped" && result.note) || []);
    for (const note of new Set(notes)) console.log(wrap(`Not run: ${note}`));
    const skipped = amount("skipped") > 0 ? `, ${amount("skipped")} skipped` : "";
    console.log("This tested the workbook itself, and not your work in steps/.");
    console.log(`\n${amount("passed")} passed, ${failed} failed${skipped}`);
  },
};
