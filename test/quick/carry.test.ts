import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findStep } from "../../shared/checker/steps.ts";
import type { Files } from "../../shared/checker/subject/folder.ts";
import { carried, continuesProgram } from "../../shared/workbook/work/carried.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { tasksIn, withoutTasks } from "../../shared/workbook/work/tasks.ts";
import { scratchFolder } from "../support/programs.ts";

const starterBefore = { "README.md": "2", "server.ts": "s2", "store.ts": "store2" };
const starter = { "README.md": "3", "server.ts": "s3", "store.ts": "store3", "sockets.ts": "new" };

function carry(own: Files, begun: Files = {}, entry = "server.ts"): Files {
  const [from, to] = [scratchFolder(own), scratchFolder(begun)];
  const { contents } = carried({ from, to, entry, earlier: [starterBefore], starter });
  return Object.fromEntries(Object.entries(contents).map(([name, bytes]) => [name, `${bytes}`]));
}

test("takes the learner's files, and only those of the starter that the new step adds", () => {
  const own = { "server.ts": "mine", "lib/messages.ts": "renamed store", ".env": "A=1" };
  expect(carry({ ...own, "README.md": "2", "ANSWERS.md": "old" })).toEqual({
    ...own,
    "README.md": "3",
    "sockets.ts": "new",
  });
});

test("keeps work that was begun in an added file", () => {
  const files = carry({ "server.ts": "mine" }, { "sockets.ts": "begun", "server.ts": "edited" });
  expect(files).toMatchObject({ "sockets.ts": "begun", "server.ts": "mine" });
});

test("a learner's file with the name of an added one is renamed, with the paths to it", () => {
  const files = carry({
    "server.ts": `import "./sockets.js"; import "sockets"; new URL('sockets.ts', import.meta.url);`,
    "lib/a.ts": 'import "../sockets"; import "./sockets.ts";',
    "sockets.ts": "mine",
  });
  expect(files).toMatchObject({
    "server.ts": `import "./my-sockets.js"; import "sockets"; new URL('my-sockets.ts', import.meta.url);`,
    "lib/a.ts": 'import "../my-sockets"; import "./sockets.ts";',
    "my-sockets.ts": "mine",
    "sockets.ts": "new",
  });
});

test("a file that is not UTF-8 keeps its letters when a path in it is changed", () => {
  const [from, to] = [scratchFolder({ "sockets.ts": "mine" }), scratchFolder()];
  const saved = (path) => Buffer.from(`import "${path}"; // Zoë`, "latin1");
  writeFileSync(join(from, "server.ts"), saved("./sockets.ts"));
  const { contents } = carried({ from, to, entry: "server.ts", earlier: [starterBefore], starter });
  expect(contents["server.ts"]).toEqual(saved("./my-sockets.ts"));
});

test.for([
  ["no `run`", { "store.ts": "export const addMessage = 1, listen = 2;" }, "addMessage, listen"],
  ["a renamed store", { "db.ts": "export const addMessage = 1;" }, undefined],
  ["a store in parts", { "store.ts": 'export * from "./a.ts";', "a.ts": "export let run;" }, "run"],
])("after a design with %s, an added file imports only what is there", ([, own, names]) => {
  const [earlier, starter] = [[starterOf(findStep(2))], starterOf(findStep(3))];
  const [from, to] = [scratchFolder(own), scratchFolder(starter)];
  const { contents } = carried({ from, to, entry: "server.ts", earlier, starter });
  expect(/^import \{ (.*) \} from "\.\//m.exec(contents["sockets.ts"])?.[1]).toBe(names);
  expect(contents["websocket.ts"]).toContain("also uses sendOnSubmit, showMessage from view.ts");
});

test("the earlier TODOs go, and the learner's own comments and line ends stay", () => {
  const starter = starterOf(findStep(2));
  const code = withoutTasks(starter["server.ts"].replaceAll("\n", "\r\n"), [starter]);
  expect(code).not.toMatch(/TODO|Stop waiting|[^\r]\n/);
  const own = "// Mine.\n// TODO: mine too\nf();";
  expect(withoutTasks(`  // TODO 2: in older\n  // words.\n${own}`, [starter])).toBe(own);
});

test("tasks come in order, whole, with their lists", () => {
  const code = "  // TODO 10: a\n  // b:\n  // - c\n  //   d\n  // TODO 2: e\nf();\n// g\n";
  expect(tasksIn({ "a.ts": code, "b.sh": "# TODO 1: h\n# i\ncurl", "c.md": "# TODO 3:" })).toEqual([
    { number: 1, file: "b.sh", text: "h i" },
    { number: 2, file: "a.ts", text: "e" },
    { number: 10, file: "a.ts", text: "a b:\n- c\n  d" },
  ]);
});

test("a step continues only if its lesson offers its own number", () => {
  const lesson = { "README.md": "Run `npm run\ncarry 13`." };
  expect([1, 3, 13].map((number) => continuesProgram(number, lesson))).toEqual([
    false,
    false,
    true,
  ]);
});
