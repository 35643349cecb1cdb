import { expect } from "vitest";
import type { Lab } from "../../shared/labs/lab.ts";

/** What a lab prints for a result. It must fit a terminal, and settle the prediction. */
export function shown<Result>(lab: Lab<Result>, result: Result): string {
  const text = lab.show(result).join("\n\n");
  expect(text.split("\n").filter((line) => line.length > 80)).toEqual([]);
  expect(text).not.toMatch(/NaN|undefined|Infinity/);
  expect(lab.prediction.choices).toContain(lab.prediction.outcome(result));
  return text;
}
