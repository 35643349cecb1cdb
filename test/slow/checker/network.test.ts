// Where a simulated page's traffic goes. test/slow/checker/browsers-agree.test.ts compares it with Chromium.

import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Page } from "../../../shared/checker/page/page.ts";
import { scratchFolder } from "../../support/programs.ts";
import { listenOn } from "../../support/raw-wire.ts";
import { simulation } from "../../support/simulated.ts";

const checkOf = simulation();
const SITE = "http://localhost:5500";

/** Sockets on one port, and HTTP on the next. Each says who it is, and which host was asked for. */
const server = (name: string, port: number) => `
  import { createServer } from "node:http";
  import { WebSocketServer } from "ws";
  createServer((req, res) => {
    if (req.url === "/open") res.setHeader("Access-Control-Allow-Origin", "*");
    res.setHeader("Access-Control-Allow-Headers", "*").end("${name} " + req.headers.host);
  }).listen(${port});
  new WebSocketServer({ port: ${port + 1} }).on("connection", (socket, req) => {
    socket.send("${name}'s socket " + req.headers.host);
  });`;

const GIVEN = `
  const show = (text) => document.querySelector("pre").append(text + "\\n");
  const ask = (...args) => fetch(...args).then((reply) => reply.text()).then(show, () => show("failed"));
  const hear = (address) => new Promise((done) => {
    Object.assign(new WebSocket(address), { onmessage: done, onerror: done });
  }).then(({ data }) => show(data ?? "failed"));`;

/** Opens a page from a folder, beside two servers. */
async function open(script: string, isOwnShape: boolean, markup = "") {
  const site = scratchFolder({
    "server.js": server("first", 3000),
    "second.js": server("second", 4000),
    "index.html": `<pre></pre>${markup}<script type="module">${GIVEN}${script}</script>`,
  });
  const check = checkOf(site, { isOwnShape });
  check.subject.servers.push({ entry: join(site, "second.js"), port: 4000 });
  check.subject.pages.home = { origin: SITE, path: "/index.html", site };
  const page = await new Page(await check.start(), "Ana").open("home");
  const shown = async () => (await page.textOf("pre"))?.trim().split("\n");
  const slips = async () =>
    (await page.observe()).slips.map(({ mistake, address }) => `${mistake} ${address}`);
  return { page, shown, slips };
}

const SLIPS = `
  await ask("http://localhost:9000/open");
  await hear("ws://localhost:9000/");
  await ask("http://localhost:3000/closed");
  await ask("https://chat.example/closed");
  await hear("wss://chat.example/");`;

test("each port leads to its own listener, and a site's own origin to the first server", async () => {
  const script = `
    for (const port of [3000, 4000]) await ask("http://localhost:" + port + "/open");
    for (const port of [3001, 4001]) await hear("ws://127.0.0.1:" + port);
    await ask("/messages");
    await hear("ws://" + location.host);`;
  const { shown, slips } = await open(script, false);

  expect(await shown()).toEqual([
    ...["first localhost:3000", "second localhost:4000"],
    ...["first's socket 127.0.0.1:3001", "second's socket 127.0.0.1:4001"],
    ...["first localhost:5500", "first's socket localhost:5500"],
  ]);
  expect(await slips()).toEqual([]);
});

test("a lenient network notes each slip once, and lets it through", async () => {
  const { shown, slips } = await open(SLIPS, true);

  expect(await shown()).toEqual([
    ...["first localhost:9000", "first's socket localhost:9000", "first localhost:3000"],
    ...["first chat.example", "first's socket chat.example"],
  ]);
  expect(await slips()).toEqual([
    "wrong-port http://localhost:9000/open",
    "cors-missing http://localhost:3000/closed",
    "deployed-address https://chat.example/closed",
    "cors-missing https://chat.example/closed",
  ]);
});

test("a strict one refuses them, and bears a page that tries again at once", async () => {
  const again = `for (;;) await fetch("http://localhost:9000/").catch(() => {});`;
  const { page, shown } = await open(SLIPS + again, false);
  await page.app.wait(1000);

  expect(await shown()).toEqual(Array(5).fill("failed"));
});

test("a preflight is not seen or held on the wire", async () => {
  const post = `ask("http://localhost:3000/open", { method: "POST", headers: { "X-A": "1" } })`;
  const { page, shown } = await open(`setTimeout(() => ${post}, 100);`, false);
  const held = page.app.wire.hold(({ kind }) => kind === "request");
  await page.app.wait(200);
  held.release();
  await page.app.settle();

  expect(held.caught.map(({ method }) => method)).toEqual(["POST"]);
  const asked = page.traffic().filter(({ kind }) => kind === "request");
  expect(asked.map(({ method }) => method)).toEqual(["POST"]);
  expect(await shown()).toEqual(["first localhost:3000"]);
});

test.for([true, false])("no page reaches a server outside its app (lenient: %s)", async (mode) => {
  let connections = 0;
  const outside = createServer((socket) => socket.destroy()).on("connection", () => connections++);
  const host = `127.0.0.1:${await listenOn(outside)}`;
  const markup = `<img src="http://${host}/"><iframe src="http://${host}/"></iframe>
    <link rel="stylesheet" href="http://${host}/a.css"><script src="http://${host}/a.js"></script>`;
  const script = `
    const tries = [
      (w, url) => w.fetch(url),
      (w, url) => w.navigator.sendBeacon(url, "Hi"),
      (w, url) => new w.EventSource(url),
      (w, url) => new w.WebSocket(url.replace("http", "ws")),
      (w, url) => (new w.Image().src = url),
      (w, url) => (document.body.appendChild(document.createElement("script")).src = url),
      ...[true, false].map((isAsync) => (w, url) => {
        const xhr = new w.XMLHttpRequest();
        xhr.open("GET", url, isAsync);
        xhr.send();
      }),
    ];
    const frame = document.body.appendChild(document.createElement("iframe")).contentWindow;
    for (const w of [window, frame])
      for (const url of ["http://${host}/", "https://${host}/"])
        for (const each of tries) await Promise.resolve().then(() => each(w, url)).catch(() => {});
    show("done");`;
  const { page, shown } = await open(script, mode, markup);
  await page.app.wait(1000);

  expect([await shown(), connections]).toEqual([["done"], 0]);
});
