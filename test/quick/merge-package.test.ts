import { expect, test } from "vitest";
import { mergePackage } from "../../shared/workbook/set-up/update/merge-package.js";

const BEGAN = { a: 1, files: ["x"], dependencies: { same: "^1", raised: "^1", dropped: "^1" } };
const FRESH = { ...BEGAN, dependencies: { same: "^1", raised: "^2", added: "^1" } };
const withPackages = (json, own) => ({ ...json, dependencies: { ...json.dependencies, ...own } });

test.for([
  (json) => ({ ...json, author: "Me", overrides: { a: { b: "1" } }, prettier: { semi: false } }),
  (json) => ({ ...json, files: ["x", "y"], a: null, constructor: 1, ["__proto__"]: { a: 1 } }),
  ({ a: _, ...json }) => json,
  (json) => withPackages(json, { same: "1.0.0", mine: "3" }),
  (json) => withPackages(json, { same: undefined }),
])("this change to package.json is kept: %s", (change) => {
  const changed = (json) => JSON.parse(JSON.stringify(change(json)));
  expect(mergePackage(BEGAN, changed(BEGAN), FRESH)).toEqual({
    json: changed(FRESH),
    replaced: [],
  });
});

test.for([
  [
    withPackages(BEGAN, { raised: "1.0" }),
    'dependencies.raised: yours was "1.0", and it is now "^2"',
  ],
  [withPackages(BEGAN, { raised: undefined }), "dependencies.raised: yours was removed"],
  [withPackages(BEGAN, { dropped: "1.0" }), 'dropped: yours was "1.0", and it is now removed'],
  [withPackages(BEGAN, { added: "0.1" }), 'dependencies.added: yours was "0.1"'],
  [{ ...BEGAN, dependencies: undefined }, "dependencies: yours was removed"],
  [{ ...BEGAN, devDependencies: { added: "^1" } }, 'devDependencies.added: yours was "^1"'],
])("a change to package.json that cannot be kept is named: %#", ([theirs, line]) => {
  const { json, replaced } = mergePackage(BEGAN, theirs, FRESH);
  expect([json.dependencies, json.devDependencies?.added]).toEqual([FRESH.dependencies, undefined]);
  expect(replaced).toEqual([expect.stringContaining(line)]);
});
