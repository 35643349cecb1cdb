import { expect, test } from "vitest";
import { exportsPromised, promisesKept, promisesMade } from "../../scripts/promises.ts";

test("no export, mistake id, case's choice or migration that was ever listed has gone or changed", async () => {
  const [made, kept] = [promisesMade(), new Set(await promisesKept())];

  expect(new Set(made.map((line) => line.split(" ")[0])).size).toBe(4);
  expect(made.filter((line) => !kept.has(line))).toEqual([]);
});

const chat = {
  "page.ts": "export const draw = 1;\nexport type Row = 2;\nexport { find };",
  "service/page.ts": "export const draw = 3;",
};
const FROM = 'from "../../shared/chat/page.ts";';

test.for<[string, string[]]>([
  [`import { draw } ${FROM}`, ["draw"]],
  [`import type { Row } ${FROM}`, ["Row"]],
  [`import {\n  draw as find,\n  type Row,\n} ${FROM}`, ["draw", "Row"]],
  [`import * as page ${FROM}`, ["draw", "Row", "find"]],
  [`export { find } ${FROM}`, ["find"]],
  [`// import { draw } ${FROM}`, []],
  [`import { draw } from "./page.ts";\nimport { find } ${FROM}`, ["find"]],
])("a new export is promised only if a program imports it: %j", ([program, names]) => {
  expect(exportsPromised(chat, [program], [])).toEqual(
    names.map((name) => `export page.ts ${name}`),
  );
});

test("a promise that nothing imports is kept for as long as its export is there", () => {
  const made = ["export page.ts find", "export page.ts gone"];

  expect(exportsPromised(chat, [], made)).toEqual(["export page.ts find"]);
});
