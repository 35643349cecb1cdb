import { join, relative, sep } from "node:path";
import request from "supertest";
import { expect, test } from "vitest";
import { type Blame, Failure } from "../../../shared/checker/finding.ts";
import type { App } from "../../../shared/checker/run/app.ts";
import { crashIn, findingOf } from "../../../shared/checker/run/evidence.ts";
import { useOwnPages } from "../../support/own-pages.ts";

const start = useOwnPages();
const MARKUP = '"<img src=x onerror=f()>"';
const lines = (...all: string[]): string => all.join("\r\n");

async function lineFor(app: App, blame: Blame | string): Promise<string | undefined> {
  const failure = new Failure(typeof blame === "string" ? { mistake: blame } : blame);
  const { at } = await findingOf(app, failure);
  return at && `${relative(app.subject.folder, at.file).replaceAll(sep, "/")}:${at.line}`;
}

test("a page's error has its line, however the script came", async () => {
  const { app, open, folder } = await start({
    "web/inline.html": lines("<p>", "<script>", "", "oops();", "</script>"),
    "web/plain.html": '<script src="a.js"></script><script src="b.js"></script>',
    "web/a.js": lines("\uFEFFfunction a() {", "  oops();", "}"),
    "web/b.js": "a();",
    "web/module.html": '<script type="module">import "./c.js";</script>',
    "web/c.js": lines("export {};", "", "oops();"),
    "web/syntax.html": lines("<script>", "let a;", "let = = 1;", "</script>"),
    "web/vite.html": '<script type="module" src="/d.ts"></script>',
    "web/d.ts": lines("type A = 1;", "", "", "oops();"),
  });
  const wanted = {
    inline: "inline.html:4",
    plain: "a.js:2",
    module: "c.js:3",
    syntax: "syntax.html:3",
  };
  for (const [name, line] of Object.entries(wanted)) {
    for (const prefix of ["", "/served"]) {
      app.pages.length = 0;
      await open(`${prefix}/${name}.html`);
      expect(await lineFor(app, "page-error")).toBe(`web/${line}`);
    }
  }
  app.pages.length = 0;
  await open("/vite.html");
  const { at } = await findingOf(app, new Failure({ mistake: "page-error" }));
  expect(at).toEqual({ file: join(folder, "web", "d.ts"), line: 4, text: "oops();" });
  expect(await lineFor(app, "history-gap")).toBeUndefined();
  // A finding that was kept has no line from a later run.
  expect(await lineFor(app, { mistake: "page-error", at: undefined })).toBeUndefined();
});

test("injected HTML has the line that wrote it", async () => {
  const ways = {
    inner: "p.innerHTML += text;",
    outer: "p.outerHTML = text;",
    adjacent: 'p.insertAdjacentHTML("afterend", text);',
    write: "document.write(text);",
    library: "put(p, text);",
  };
  const pageWith = (way: string): string =>
    lines(
      `<p></p><i></i><script src="tool.min.js"></script><script>const text = ${MARKUP};`,
      'const p = document.querySelector("p"); document.createElement("b").innerHTML = text;',
      way,
      'document.querySelector("i").innerHTML = text.replace("<", "&lt;");</script>',
    );
  const { app, open } = await start({
    ...Object.fromEntries(
      Object.entries(ways).map(([name, way]) => [`web/${name}.html`, pageWith(way)]),
    ),
    "web/tool.min.js": "function put(p, text) { p.innerHTML = text; }",
    "web/react.html": '<p></p><script type="module" src="main.jsx"></script>',
    "web/main.jsx": lines(
      'import { createRoot } from "react-dom/client";',
      `const row = <b dangerouslySetInnerHTML={{ __html: ${MARKUP} }} />;`,
      'createRoot(document.querySelector("p")).render(row);',
    ),
  });
  for (const name of [...Object.keys(ways), "react"]) {
    app.pages.length = 0;
    await open(`/${name}.html`);
    const line = name === "react" ? "web/main.jsx:2" : `web/${name}.html:3`;
    expect(await lineFor(app, "html-injection")).toBe(line);
  }
});

test("an early send and a wrong address have their lines", async () => {
  const { app, open } = await start({
    "web/index.html": '<script src="chat.js"></script>',
    "web/computed.html":
      '<script>fetch(location.protocol + "//" + "localhost" + (0 ? 1 : ""));</script>',
    "web/chat.js": lines(
      '// const API = "http://localhost:4001";',
      'const other = "http://localhost:40010";',
      'const API = "http://localhost:4001";',
      'fetch(API); fetch("https://chat.example/messages");',
      'const socket = new WebSocket("ws://localhost:3000");',
      'socket.send("early");',
    ),
  });
  await open("/");
  expect(await lineFor(app, "wrong-port")).toBe("web/chat.js:3");
  expect(await lineFor(app, "deployed-address")).toBe("web/chat.js:4");
  expect(await lineFor(app, "send-before-open")).toBe("web/chat.js:6");

  app.pages.length = 0;
  const { slips } = await (await open("/computed.html")).observe();
  expect(slips.map(({ mistake }) => mistake)).toContain("wrong-port");
  expect(await lineFor(app, "wrong-port")).toBe("web/computed.html:1");
});

test("a server's fault has its handler, or the line that threw", async () => {
  const { app } = await start({
    "server.mjs": lines(
      'import express from "express"; const app = express().use(express.json());',
      'app.post("/messages", (req, res) => res.json({}));',
      'app.post("/messages/:id/like", (req, res) => res.json({}));',
      'app.post("/throws", () => {',
      "  null.length; });",
      'app.post("/crashes", (req, res) => { res.end(); setImmediate(() => {',
      "  null.length; }); });",
      "app.listen(process.env.PORT);",
    ),
  });
  const post = (path: string) => app.reply(request(app.url).post(path).send({ a: 1 }));
  await post("/messages/9/like");
  await post("/messages");
  expect(await lineFor(app, "no-validation")).toBe("server.mjs:2");
  expect(await lineFor(app, "socket-skips-validation")).toBeUndefined();
  const tried = 'A like, altered: POST /messages/9/like {"a":1}';
  expect(await lineFor(app, { mistake: "unknown-id-broadcast", tried })).toBe("server.mjs:3");
  await post("/throws");
  expect(await lineFor(app, "rejects-with-500")).toBe("server.mjs:5");
  await post("/crashes").catch(() => {});
  await app.server.process?.ended;
  expect(await lineFor(app, crashIn(app) ?? "")).toBe("server.mjs:7");
});

test("a route is not blamed for its middleware's work, nor next() for a package's reply", async () => {
  const { app } = await start({
    "server.mjs": lines(
      'import express from "express"; const app = express();',
      "const pass = (req, res, next) => next();",
      'app.post("/shared", pass, (req, res) => res.json({}));',
      'app.post("/file", pass, express.static(".", { fallthrough: false }));',
      "app.listen(process.env.PORT);",
    ),
  });
  await app.reply(request(app.url).post("/shared"));
  expect(await lineFor(app, "no-validation")).toBeUndefined();
  expect(await lineFor(app, "rejects-with-success")).toBe("server.mjs:3");
  expect((await app.reply(request(app.url).post("/file"))).status).toBe(405);
  expect(await lineFor(app, "valid-request-refused")).toBeUndefined();
});
