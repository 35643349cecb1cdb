import { expect, test } from "vitest";
import { promisesKept, promisesMade } from "../../scripts/promises.ts";

test("no export, mistake id or migration that was ever listed has gone or changed", async () => {
  const [made, kept] = [promisesMade(), new Set(await promisesKept())];

  expect(new Set(made.map((line) => line.split(" ")[0])).size).toBe(3);
  expect(made.filter((line) => !kept.has(line))).toEqual([]);
});
