import { join } from "node:path";
import { pathToFileURL } from "node:url";
import express from "express";
import request from "supertest";
import { expect, onTestFinished, test } from "vitest";
import { chatPage } from "../../shared/chat/serve-page.ts";
import { writeFrame } from "../../shared/wire/frames.ts";
import { LiveServer } from "../../shared/workbook/serve/live-server.ts";
import { describePageError } from "../../shared/workbook/serve/page-errors.ts";
import { inspect, VISIT } from "../support/inspecting.ts";
import { scratchFolder } from "../support/programs.ts";
import { eventually } from "../support/raw-wire.ts";

const pageIn = (folder: string) =>
  request(express().get("/", chatPage(pathToFileURL(join(folder, "page.ts"))))).get("/");

test("with no workbook around it, a page that does not compile gets a plain message", async () => {
  const { status, text } = await pageIn(scratchFolder({ "page.ts": "\nconst = <b>;" }));
  expect([status, /<pre>(.*)<\/pre>/s.exec(text)[1]]).toEqual([
    500,
    "The page does not compile. Expected identifier but found &quot;=&quot;<br>" +
      "page.ts, line 2:<br>const = &lt;b&gt;;",
  ]);
});

test("a browser's stack leads to the learner's line, in a bundle or a plain script", async () => {
  const folder = scratchFolder({
    "page.ts": 'import "./part.ts";',
    "part.ts": "type A = 1;\n\ndocument.title = missing;",
    "public/main.js": "\nplain();",
  });
  const { text: html } = await pageIn(folder);
  const line = html.split("\n").findIndex((each) => each.includes("= missing")) + 1;
  const at = (frame: string) =>
    describePageError(
      { message: "Oh", stack: `at http://a:1${frame}`, path: "/?a=(", html },
      folder,
    );
  expect(at(`/?a=(:${line}:1`)).toMatch(/^Oh\n.*part\.ts, line 3:\ndocument.title = missing;$/);
  expect(at("/main.js:2:1")).toMatch(/^Oh\n.*public\/main\.js, line 2:\nplain\(\);$/);
  expect(at(`/other:${line}:1`)).toBe("Oh");
});

test("a live server tells of a route that throws, and not of a request that it refuses", async () => {
  const root = scratchFolder({
    "server.ts": `import express from "express";
      const app = express().set("env", "test");
      app.post("/", express.json(), () => null.oops);
      app.listen(3000);`,
  });
  const [server, faults] = [new LiveServer(), []];
  server.onFault = (fault) => faults.push(fault);
  onTestFinished(() => server.stop());
  const port = await server.restart({ entry: join(root, "server.ts"), root }, 3000);
  const post = (body: string) =>
    request(`http://127.0.0.1:${port}`).post("/").type("json").send(body);
  await post("{").expect(400);
  await post("{}").expect(500);
  const text = expect.stringMatching(/^TypeError: .*'oops'\)\n.*server\.ts, line 3:\napp\.post/);
  await eventually(() => expect(faults).toEqual([{ heading: "A route threw an error", text }]));
});

test("a page is told of faults since its load, and of a crash until the next save", async () => {
  const { ask, inspector, socketTo, peer } = await inspect((_req, res) =>
    res.setHeader("Content-Type", "text/html").end(),
  );
  async function open() {
    const [, load] = /data-load="(\w+)"/.exec((await ask("/", VISIT)).text);
    const socket = await socketTo(`/_wire/page?x-wire-tab=${load}.${load}`);
    return { ...socket, fault: async () => JSON.parse(`${await socket.last()}`).fault?.text };
  }
  const first = await open();
  inspector.showFault({ heading: "", text: "route" });
  await eventually(async () => expect(await first.fault()).toBe("route"));
  expect(await (await open()).fault()).toBeUndefined();

  for (const said of ["{", "null", '{"message":1}', '{"message":"own","stack":""}']) {
    first.end.send(writeFrame(said, true));
  }
  await eventually(async () => expect(await first.fault()).toBe("own"));

  inspector.showFault({ heading: "", text: "crash", isDown: true });
  inspector.showFault({ heading: "", text: "a late route" });
  expect(await (await open()).fault()).toBe("crash");
  peer.address = "192.0.2.7";
  expect(await (await open()).fault()).toBeUndefined();
  peer.address = "127.0.0.1";
  inspector.serverChanged();
  expect(await (await open()).fault()).toBeUndefined();
});
