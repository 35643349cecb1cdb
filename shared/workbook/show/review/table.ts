// The reviews of several apps, a row each.

import { rankOf } from "../../../checker/mistakes/explanations.ts";
import { paint, paragraphs } from "../../../terminal/text.ts";
import type { ReviewedApp } from "../../review/app.ts";
import { pointsOf } from "../../review/points.ts";
import { commonestMistakes, rowMaker, showCommonest, showErrors } from "../class.ts";

export const COLUMNS = ["Passed", "Not yet", "To fix", "Worst finding"];

/** An app's cells, after its path. */
export function cellsOf(app: ReviewedApp): string[] {
  const { steps } = app;
  if (!steps) return ["-", "-", "-", "could not be judged"];
  const those = (passed: boolean): string =>
    steps.flatMap((each) => (each.passed === passed ? each.step : [])).join(" ") || "-";
  const failures = pointsOf(app).filter(({ isAdvice }) => !isAdvice);
  const worst = failures.at(0)?.check;
  const name = worst?.finding.mistake ?? worst?.name ?? "";
  return [those(true), those(false), `${failures.length}`, name];
}

export function reviewTable(paths: string[]): { heading: string; row(app: ReviewedApp): string } {
  const line = rowMaker(paths, [7, 7, 6]);
  return {
    heading: paint("bold", line("App", COLUMNS)),
    row: (app) => line(app.path, cellsOf(app)),
  };
}

/** Nearly every app gets the same advice, so failures come first. Among equals, the worst does. */
export const mistakesOf = (apps: ReviewedApp[]) =>
  commonestMistakes(apps.map((app) => pointsOf(app).map(({ check }) => check))).sort(
    (a, b) =>
      Number(a.advice) - Number(b.advice) || b.programs - a.programs || rankOf(a.id) - rankOf(b.id),
  );

/** What stands under the table. */
export function showTableSummary(apps: ReviewedApp[]): string {
  const passed = apps.filter(({ steps }) => steps?.every((step) => step.passed)).length;
  const errors = apps.filter(({ error }) => error).length;
  const unjudged = errors > 0 ? `, ${errors} could not be judged` : "";
  return paragraphs(
    showCommonest(mistakesOf(apps), "app", ({ step }) => step),
    showErrors("Could not be judged:", apps),
    `${passed} of ${apps.length} apps passed every step that they attempt${unjudged}.\n` +
      "To see one in full: npm run review PATH",
  );
}
