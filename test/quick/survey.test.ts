import { relative } from "node:path";
import { expect, test } from "vitest";
import { MOST_SURVEYED } from "../../shared/checker/limits.ts";
import { survey } from "../../shared/checker/review/survey.ts";
import { elsewhere } from "../support/checking.ts";

const SERVER = 'const app = require("express")(); app.listen(3000);';
const starting = (start) => JSON.stringify({ scripts: { start } });

function surveyOf(files) {
  const folder = elsewhere(files);
  const short = (path) => relative(folder, path).replaceAll("\\", "/");
  const { servers, pages } = survey(folder);
  return {
    entries: servers.map(({ entry }) => short(entry)),
    roots: servers.map(({ root }) => short(root)),
    parsers: servers.map(({ parser }) => parser),
    pages: pages.map(short),
  };
}

test.for([
  ["the usual name first", { "a.mjs": SERVER, "server.cjs": SERVER }, ["server.cjs", "a.mjs"]],
  [
    "what npm starts first",
    { "server.js": SERVER, "z.js": SERVER, "package.json": starting("nodemon z") },
    ["z.js", "server.js"],
  ],
  [
    "the file that imports the one that listens",
    { "go.ts": 'import "./lib/http.js";', "lib/http.ts": SERVER },
    ["go.ts"],
  ],
  [
    "one of two that import each other",
    { "a.js": `require("./b"); ${SERVER}`, "b.js": 'require("./a");' },
    ["a.js"],
  ],
  [
    "a server that its routes import",
    { "routes.js": 'require("./server");', "server.js": `require("./routes"); ${SERVER}` },
    ["server.js"],
  ],
  [
    "no script that borrows from the server",
    { "seed.js": 'require("./a");', "a.js": SERVER, "package.json": starting("node a.js") },
    ["a.js"],
  ],
  [
    "a file with no ending",
    { "bin/www": SERVER, "package.json": starting("node ./bin/www") },
    ["bin/www"],
  ],
  [
    "one that forgets to listen",
    { "a.js": 'require("express")();', "package.json": '{ "main": "a.js" }' },
    ["a.js"],
  ],
  ["ws with a port", { "a.js": 'new (require("ws").Server)({ port: 8080 });' }, ["a.js"]],
  [
    "a source, and not what was made from it",
    { "dist/a.js": SERVER, "src/a.ts": SERVER, "src/a.js": SERVER },
    ["src/a.ts"],
  ],
  ["a build with no source", { "dist/a.js": SERVER }, ["dist/a.js"]],
  [
    "nothing in tests, packages, settings, comments or pages",
    {
      "a.test.js": SERVER,
      "test/a.js": SERVER,
      "node_modules/a/index.js": SERVER,
      "vite.config.js": SERVER,
      "old.js": `const url = "http://a"; // ${SERVER}\n/* ${SERVER} */`,
      "page.js": "history.listen(() => {});",
      "package.json": "{",
    },
    [],
  ],
])("of servers, it finds %s", ([, files, entries]) => {
  expect(surveyOf(files).entries).toEqual(entries);
});

test("a server is started at its package.json, or else beside itself", () => {
  const files = { "a/package.json": "{}", "a/src/x.js": SERVER, "b/src/x.js": SERVER };

  expect(surveyOf(files).roots).toEqual(["a", "b/src"]);
});

test("an export's server is started beside itself, and its given files are not searched", () => {
  const files = { "package.json": "{}", "src/chat/server.js": SERVER, "given/chat.html": "" };

  expect(surveyOf({ ...files, ".exported": "" })).toMatchObject({ roots: ["src/chat"], pages: [] });
  expect(surveyOf(files)).toMatchObject({ roots: [""], pages: ["given/chat.html"] });
});

test("the middleware exercise is known by its header, and a chat is not", () => {
  const named = `require("./name.js"); ${SERVER}`;
  const { parsers } = surveyOf({
    "name.js": 'module.exports = (req) => req.get("X-Username");',
    "a.js": `${named} req.on("data", add); // app.use(express.json());`,
    "b.js": `${named} app.use(express.json());`,
    "c.js": `${named} app.use(express.json()).get("/messages", list);`,
    "d.js": `${SERVER} app.use(express.json());`,
  });

  expect(parsers).toEqual(["hand-written", "express.json", undefined, undefined]);
});

test("a page that a tool made is left out when its source is there", () => {
  const { pages } = surveyOf({
    "a/index.html": "",
    "a/dist/index.html": "",
    "a/coverage/index.html": "",
    "b/dist/Zoë's page.HTML": "",
    "c/public/index.html": '<script src="/assets/index-B4x_9aQz.js"></script>',
  });

  expect(pages).toEqual(["a/index.html", "b/dist/Zoë's page.HTML"]);
});

test.for([
  ["files", "txt"],
  ["servers", "js"],
  ["pages", "html"],
])("too many %s are refused, with the options that would settle it", ([what, ending]) => {
  const names = Array.from({ length: MOST_SURVEYED[what] + 1 }, (_, i) => `${i}.${ending}`);
  const files = Object.fromEntries(names.map((name) => [name, SERVER]));

  expect(() => surveyOf(files)).toThrow(new RegExp(`${what}\\. .*--server FILE and --page FILE`));
});
