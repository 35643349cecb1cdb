// The packages that trainees' servers use: those that are missing, older, or give sockets.
import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import request from "supertest";
import { describe, expect, test } from "vitest";
import WebSocket from "ws";
import { Page } from "../../../shared/checker/page/page.ts";
import { useOwnShape } from "../../support/own-shape.ts";

const checkOf = useOwnShape();
const declaring = (dependencies) => JSON.stringify({ dependencies });
const messageOf = (check) => check.start().then(String, (error) => `${error}`);

describe("a missing package", () => {
  test("is named with all the others, and with a command for each folder", async () => {
    const check = checkOf({
      "a/package.json": declaring({ tally: "1", helmte: "1" }),
      "a/server.js": 'require("tally"); require("./more.js");',
      "a/more.js": 'require("@ana/tools/log"); require("shield");',
      "b/package.json": declaring({ counter: "1" }),
      "b/server.js": 'require("counter");',
    });

    expect((await messageOf(check)).replace(/in .*\//g, "in ")).toBe(
      `Cannot: The packages "@ana/tools", "counter", "shield" and "tally" are not installed. Run this in a:
npm install --ignore-scripts @ana/tools shield
Run this in b:
npm install --ignore-scripts`,
    );
  });

  test.for(["a; echo b", "$(a)", "--global", "a b", "a.tgz", "a@1", "git+ssh:a"])(
    "called %j is put into no command",
    async (name) => {
      const failure = await checkOf({ "server.js": `require("${name}");` })
        .start()
        .catch((error) => error);

      expect(failure.blame.mistake).toBe("crashes-on-start");
      expect(failure.blame.got).not.toContain("npm install");
    },
  );
});

describe("a package that the workbook lends", () => {
  const server = (parser) => `const express = require("express");
    express().use(${parser}.json())
      .post(/./, (req, res) => res.json([typeof req.body, typeof req.param])).listen(3000);`;

  test.for([
    [{ express: "^4.18.2" }, "express", ["object", "function"]],
    [{ express: "4" }, 'require("body-parser")', ["object", "function"]],
    [{ express: "^5.1.0" }, "express", ["undefined", "undefined"]],
    [{ expres: "^4.0.0" }, "express", ["undefined", "undefined"]],
  ])("behaves as %j does, with %s", async ([declared, parser, seen]) => {
    const files = { "package.json": declaring(declared), "server.js": server(parser) };
    const app = await checkOf(files).start();

    expect((await app.reply(request(app.url).post("/"))).body).toEqual(seen);
  });

  test.for([
    [{ ws: "^7.5.0" }, 'new (require("ws").Server)({ port: 3000 });'],
    [{ cors: "^1.0.0" }, 'require("cors").gone();'],
  ])("gives no verdict where %j may be the cause", async ([declared, code]) => {
    const check = checkOf({ "package.json": declaring(declared), "server.js": code });

    expect(await messageOf(check)).toMatch(/^Cannot: .*another version.*\n.*--ignore-scripts$/);
  });

  test("is no excuse for a crash when it is the declared one", async () => {
    const files = { "package.json": declaring({ cors: "^2.8.5" }) };
    const check = checkOf({ ...files, "server.js": '\nrequire("cors").gone();' });

    expect(await messageOf(check)).not.toContain("Cannot");
    expect(check.app.server.crashPlace()).toMatchObject({ line: 2 });
  });
});

describe("what a server is seen to do", () => {
  test("with ws on a port of its own", async () => {
    const app = await checkOf({
      "server.mjs": `import express from "express"; import { WebSocketServer } from "ws";
        const all = [];
        new WebSocketServer({ port: 8080 }).on("connection", (socket) => { all.push(socket);
          socket.on("message", () => socket.close()); });
        express()
          .post("/", (req, res) => { all[0].send("Gone?"); throw new Error("No."); })
          .get("/", (req, res) => res.end())
          .listen(4000);`,
    }).start();
    const { server } = app;
    const [{ port }, forPages] = server.listeners;
    expect([server.port, forPages.asked]).toEqual([forPages.port, 4000]);
    const socket = new WebSocket(`ws://127.0.0.1:${port}`).on("open", () => socket.send("Hello"));
    await once(socket, "close");
    expect(await server.lastHandler()).toMatchObject({ line: 4 });

    await app.reply(request(app.url).post("/"));
    expect((await server.lastError()).place).toMatchObject({ line: 6 });
    await app.reply(request(app.url).get("/"));
    expect(await server.lastHandler()).toMatchObject({ line: 6 });
    expect(await server.observe()).toMatchObject({
      socketServers: [{ package: "ws", port, listensFor: ["request"] }],
      repliesToNobody: 1,
    });
  });

  test("with an event stream", async () => {
    const app = await checkOf({
      "server.js": `let stream;
        require("express")().get("/", (req, res) => (stream = res).write(":\\n\\n"))
          .post("/", (req, res) => res.json(stream.write("data: a\\n\\n"))).listen(3000);`,
    }).start();
    const [stream] = await once(get(app.url), "response");
    const afterPost = async () => {
      await app.settle();
      await app.reply(request(app.url).post("/"));
      return (await app.server.observe()).repliesToNobody;
    };

    expect(await afterPost()).toBe(0);
    stream.destroy();
    expect(await afterPost()).toBe(1);
  });

  // The client runs in a page. The one for Node waits on a real timer, which the checks cannot see.
  test("with Socket.IO, which pings on the checks' clock, in each check", async () => {
    const check = checkOf({
      "server.mjs": `import express from "express"; import { Server } from "socket.io";
        const app = express().use(express.static("."));
        new Server(app.listen(3000)).on("connection", (socket) => {
          socket.on("say", () => {});
          socket.on("other", () => {}); });`,
      "index.html": `<p></p><script src="/socket.io/socket.io.js"></script><script>
        const socket = io({ transports: [location.search.slice(1)] });
        const show = (word) => () => document.querySelector("p").append(word + " ");
        socket.emit("say").on("disconnect", show("gone")).io.on("ping", show("ping"));</script>`,
    });
    for (const transport of ["polling", "websocket"]) {
      const app = await check.start();
      const page = await new Page(app, "Ana").open("home", { path: `/?${transport}` });
      expect(await app.server.lastHandler()).toMatchObject({ line: 4 });

      await app.wait(110_000);
      expect(await page.textOf("p")).toBe("ping ".repeat(4));

      let client: IncomingMessage;
      const headers = { "Accept-Encoding": "gzip" };
      get(`${app.url}/socket.io/socket.io.js`, { headers }, (reply) => (client = reply.resume()));
      await page.close();
      expect([client.statusCode, client.complete]).toEqual([200, true]);
      expect(await app.server.observe()).toMatchObject({
        socketServers: [{ package: "socket.io", port: app.server.port, listensFor: ["request"] }],
      });
    }
  });
});
