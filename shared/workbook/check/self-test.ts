import { existsSync } from "node:fs";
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
  const config = join(ROOT, "test", "config.ts");
  if (!existsSync(config)) throw new Cannot("The workbook's own tests are missing from test/.");
  console.log(`${wrap(NOT_YOUR_WORK)}\nIt takes about a minute.`);
  const vitest = await startVitest("test", [], { config, watch: false, project: "quick" });
  await vitest.close();
  return process.exitCode ? 1 : 0;
}
