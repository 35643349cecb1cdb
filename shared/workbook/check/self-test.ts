import { join } from "node:path";
import { startVitest } from "vitest/node";
import { Cannot } from "../../checker/cannot.ts";
import { ROOT } from "../../checker/paths.ts";
import { wrap } from "../../terminal/text.ts";

const NOT_YOUR_WORK =
  "This tests the workbook itself. It does not check your work in steps/. " +
  "To check a step, give its number: npm test 1";

/** Bare `npm test`. Gives the exit code. */
export async function testWorkbook(): Promise<number> {
  console.log(`${wrap(NOT_YOUR_WORK)}\nIt takes a few minutes.`);
  const config = join(ROOT, "test", "config.ts");
  const vitest = await startVitest("test", [], { config, watch: false, project: "quick" });
  await vitest.close();
  const modules = vitest.state.getTestModules();
  if (modules.length === 0) throw new Cannot("The workbook's own tests are missing from test/.");

  const results = modules.flatMap((module) =>
    [...module.children.allTests()].map((t) => t.result()),
  );
  const amount = (state: string): number => results.filter((each) => each.state === state).length;
  const broken = modules.filter(
    (module) => !module.ok() && [...module.children.allTests("failed")].length === 0,
  );
  const failed = amount("failed") + broken.length + vitest.state.getUnhandledErrors().length;
  const notes = results.flatMap((result) => (result.state === "skipped" && result.note) || []);
  for (const note of new Set(notes)) console.log(wrap(`Not run: ${note}`));
  const skipped = amount("skipped") > 0 ? `, ${amount("skipped")} skipped` : "";
  console.log(`${wrap(NOT_YOUR_WORK)}\n\n${amount("passed")} passed, ${failed} failed${skipped}`);
  return failed > 0 ? 1 : 0;
}
