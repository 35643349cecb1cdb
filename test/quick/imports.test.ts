// Imports run one way, and never in a circle. An import of types counts like any other.
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { parseAst } from "vitest/node";
import { ROOT } from "../../shared/checker/paths.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import { type Files, readFiles } from "../../shared/checker/subject/folder.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";

type Import = [from: string, to: string];

/** What each folder of shared/ may import, beside itself and packages. */
const MAY_IMPORT: Record<string, string[]> = {
  workbook: ["shared/labs", "shared/checker", "shared/terminal", "shared/wire", "shared/chat"],
  labs: [
    ...["cannot", "paths", "steps"].map((name) => `shared/checker/${name}.ts`),
    ...["postgres", "process/compile.ts", "process/environment.ts"].map(
      (name) => `shared/checker/${name}`,
    ),
    ...["shared/terminal", "shared/wire", "shared/chat", "solutions"],
  ],
  checker: ["shared/wire", "shared/chat", "solutions"],
  wire: ["shared/chat"],
  terminal: [],
  chat: [],
};

/** It only passes on what steps import, from ready-made/ too, so it stands above its folder. */
const CHAT_INDEX = "shared/chat/server.ts";

/** An import, an export from another file, and `import()` as a value or a type each have a source. */
function sourcesIn(node: unknown): string[] {
  if (typeof node !== "object" || node === null) return [];
  const source: unknown = Reflect.get(node, "source")?.value;
  return typeof source === "string" ? [source] : Object.values(node).flatMap(sourcesIn);
}

function importsIn(folder: string, files: Files = readFiles(join(ROOT, folder))): Import[] {
  return Object.entries(files)
    .filter(([name]) => /\.[jt]s$/.test(name))
    .flatMap(([name, code]) =>
      sourcesIn(parseAst(code, { lang: "ts" }, name))
        .filter((source) => source.startsWith("."))
        .map((source): Import => [`${folder}/${name}`, posix.join(folder, name, "..", source)]),
    );
}

/** At least one circle from each tangle. */
function circlesIn(imports: Import[]): string[] {
  const circles: string[] = [];
  const seen = new Set<string>();
  const visit = (name: string, way: string[]): void => {
    if (way.includes(name)) circles.push([...way.slice(way.indexOf(name)), name].join(" → "));
    if (seen.has(name)) return;
    seen.add(name);
    for (const [from, to] of imports) if (from === name) visit(to, [...way, name]);
  };
  for (const [from] of imports) visit(from, []);
  return [...new Set(circles)];
}

/** The two folders where the paths part. So a folder answers for the folders inside it. */
function betweenFolders(files: Import): Import[] {
  const [from, to] = files.map((file) => file.split("/").slice(0, -1));
  if (from.join() === to.join()) return [];
  const depth = [...from, ""].findIndex((name, i) => name !== to[i]) + 1;
  return [[from.slice(0, depth).join("/"), to.slice(0, depth).join("/")]];
}

const isIn = (places: string[], file: string): boolean =>
  places.some((place) => `${file}/`.startsWith(`${place}/`));

const shared = importsIn("shared");

test("the folders of shared/ import one way, and nothing of test/", () => {
  const wrong = shared.filter(([from, to]) => {
    const [, folder] = from.split("/");
    return !isIn([`shared/${folder}`, ...(MAY_IMPORT[folder] ?? [])], to);
  });
  expect(wrong).toEqual([]);
});

test("part one imports only shared/chat", () => {
  const wrong = allSteps()
    .filter(({ number }) => number <= 7)
    .flatMap((step) => [
      ...importsIn(`steps/${step.name}`, starterOf(step)),
      ...importsIn(`solutions/${step.name}`),
    ])
    .filter(([from, to]) => !isIn([posix.dirname(from), "shared/chat"], to));
  expect(wrong).toEqual([]);
});

test("no files import in a circle", () => {
  expect(circlesIn(shared)).toEqual([]);
});

test("no folders import in a circle", () => {
  const imports = shared.filter(([from]) => from !== CHAT_INDEX);
  expect(circlesIn(imports.flatMap(betweenFolders))).toEqual([]);
});

test("a circle is found, whatever kinds of import make it", () => {
  const imports = importsIn("x", {
    "a.ts": 'import type { B } from "./in/b.ts";',
    "in/b.ts": 'export * from "./c.ts";',
    "in/c.ts": 'type D = import("./d.ts").D;',
    "in/d.ts": 'const load = () => import("../a.ts"); // import "./b.ts";',
  });
  expect(circlesIn(imports)).toEqual(["x/a.ts → x/in/b.ts → x/in/c.ts → x/in/d.ts → x/a.ts"]);
  expect(circlesIn(imports.flatMap(betweenFolders))).toEqual(["x → x/in → x"]);
});
