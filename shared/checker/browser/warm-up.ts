// jsdom loads much of itself for its first page, and V8 runs code slowly the first times. A spare
// has time, so it opens and uses a page of the workbook's own.
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import websocket from "websocket";
import { readText } from "../../chat/text-file.ts";
import type { BrowserHost } from "./browser-host.ts";

const SCRIPT = `
  const socket = new WebSocket("/");
  const post = (body) =>
    fetch("/", { method: "POST", headers: { "Content-Type": "application/json" }, body });
  socket.addEventListener("message", async ({ data }) => {
    for (const text of JSON.parse(data)) {
      const row = document.importNode(document.querySelector("#message-template").content, true);
      row.querySelector(".text").textContent = text;
      row.querySelector("time").textContent = new Date().toLocaleTimeString();
      row.querySelector(".reactions").hidden = false;
      document.querySelector("#messages").append(row);
      await (await (text === "One" ? post(data) : fetch("/"))).json();
    }
    socket.send("done");
  });`;
/** No page of a learner's has this id. */
const ID = 0;

export async function rehearse(browser: BrowserHost): Promise<void> {
  const httpServer = http.createServer((req, res) => req.resume().on("end", () => res.end("{}")));
  await once(httpServer.listen(0, "127.0.0.1"), "listening");
  const done = new Promise((resolve) => {
    new websocket.server({ httpServer }).on("request", (request) => {
      request.accept().on("message", resolve).sendUTF('["One", "Two", "Three"]');
    });
  });
  const markup = readText(new URL("../../chat/chat.html", import.meta.url));
  const html = markup.replace("</body>", `<script type="module">${SCRIPT}</script></body>`);
  const { port } = httpServer.address() as AddressInfo;
  await browser.prepare(ID, "http://localhost:3000/", html, port, 0);
  await browser.run(ID);
  await done;
  browser.type(ID, "message", "Hello");
  browser.press(ID, "send");
  for (const text of ["One", "Two", "Three"]) {
    browser.react(ID, text, "like");
    browser.reactions(ID, text);
    browser.text(ID);
    await browser.status();
  }
  browser.closeAll();
  await once(httpServer.close(), "close");
}
