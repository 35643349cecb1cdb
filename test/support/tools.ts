import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "vitest";
import type { Step } from "../../shared/checker/steps.ts";
import { catalogueOf } from "./catalogue.ts";

/** The rounds or the steps of a soak: all of them, or the few that CI has time for. */
export const soak = <T>(all: T, few: T): T => (process.env.WORKBOOK_SHORT_SOAK ? few : all);

export function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const files = names.flatMap((name) => [name, `${name}.exe`]);
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(existsSync);
}

/** Gives `found`. Without it the test is skipped with a note, or fails where CI requires tools. */
export function needs<T>({ skip }: TestContext, found: T | undefined, note: string): T {
  if (found) return found;
  if (process.env.WORKBOOK_REQUIRE_TOOLS) throw new Error(`Not run: ${note}`);
  return skip(note) as never;
}

/** Skips a test of a step that needs a database which this computer lacks. */
export async function needsStep(context: TestContext, step: Step): Promise<void> {
  const reason = (await catalogueOf(step.name)).whyNotHere?.();
  needs(context, !reason, `${reason}`);
}
