// The browser's process begins here.
// jsdom loads much of itself for its first page, and V8 runs code slowly the first times. A spare
// has time, so it opens and uses a page of the workbook's own.
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import websocket from "websocket";
import { readText } from "../../chat/text-file.ts";
import { WARM_UP_ROUNDS } from "../limits.ts";
import { serve } from "../process/child.ts";
import { lessonUse } from "../subject/lesson-use.ts";
import { buttonNamed } from "../subject/page-use.ts";
import { api as browser } from "./browser-host.ts";

const SCRIPT = `
  const socket = new WebSocket("/");
  const post = (body) =>
    fetch("/", { method: "POST", headers: { "Content-Type": "application/json" }, body });
  socket.addEventListener("message", async ({ data }) => {
    for (const text of JSON.parse(data)) {
      const row = document.importNode(document.querySelector("#message-template").content, true);
      row.querySelector("li").dataset.id = text;
      row.querySelector(".user").textContent = "Ana";
      row.querySelector(".text").textContent = text;
      for (const button of row.querySelectorAll("button")) button.addEventListener("click", () => {});
      row.querySelector("time").textContent = new Date().toLocaleTimeString();
      row.querySelector(".reactions").hidden = false;
      document.querySelector("#messages").append(row);
      }
    for (const ask of [() => post(data), () => fetch("/")]) await (await ask()).json();
    socket.send("done");
  });`;
/** No page of a learner's has this id. */
const ID = 0;
const TEXTS = ["One", "Two", "Three", "Four", "Five", "Six"];

async function warmUp(): Promise<void> {
  const httpServer = http.createServer((req, res) => req.resume().on("end", () => res.end("{}")));
  await once(httpServer.listen(0, "127.0.0.1"), "listening");
  const done = new Promise((resolve) => {
    new websocket.server({ httpServer }).on("request", (request) => {
      request.accept().on("message", resolve).sendUTF(JSON.stringify(TEXTS));
    });
  });
  const markup = readText(new URL("../../chat/chat.html", import.meta.url));
  const html = markup.replace("</body>", `<script type="module">${SCRIPT}</script></body>`);
  const { port } = httpServer.address() as AddressInfo;
  const where = { url: "http://localhost:3000/", port, ports: [3000], isLenient: false };
  await browser.prepare(ID, { ...where, html, now: 0, name: "Ana", person: "Ana" });
  await browser.run(ID);
  await done;
  const { send, reactions } = lessonUse("websocket");
  browser.fill(ID, send.message, "Hello");
  browser.pressAt(ID, send.press);
  for (const text of TEXTS) {
    browser.pressInRow(ID, { text }, buttonNamed("like"));
    browser.countsIn(ID, { text }, reactions);
    browser.textAt(ID);
    await browser.advance(5);
    await browser.status();
  }
  browser.closeAll();
  await once(httpServer.close(), "close");
}

await serve(browser, { round: warmUp, rounds: WARM_UP_ROUNDS.browser });
