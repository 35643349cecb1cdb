// jsdom loads much of itself for its first page, and V8 runs code slowly the first times. A spare
// has time, so it opens and uses a page of the workbook's own.
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { readText } from "../../chat/text-file.ts";
import type { BrowserHost } from "./browser-host.ts";

const SCRIPT = `
  const row = document.importNode(document.querySelector("#message-template").content, true);
  row.querySelector(".text").textContent = new Intl.DateTimeFormat(undefined, { timeStyle: "short" })
    .format(new Date()) + " Hello";
  row.querySelector(".reactions").hidden = false;
  document.querySelector("#messages").append(row);
  await (await fetch("/", { method: "POST", body: "{}" })).json();
  new WebSocket("/");`;
/** No page of a learner's has this id. */
const ID = 0;

export async function rehearse(browser: Omit<BrowserHost, "pulse">): Promise<void> {
  const markup = readText(new URL("../../chat/chat.html", import.meta.url));
  const server = http.createServer((req, res) => req.resume().on("end", () => res.end("{}")));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const asked = once(server, "upgrade");
  const html = markup.replace("</body>", `<script type="module">${SCRIPT}</script></body>`);
  const { port } = server.address() as AddressInfo;
  await browser.prepare(ID, "http://localhost:3000/", html, port, 0);
  await browser.run(ID);
  await asked;
  browser.type(ID, "message", "Hello");
  browser.press(ID, "send");
  browser.react(ID, "Hello", "like");
  browser.reactions(ID, "Hello");
  browser.text(ID);
  browser.closeAll();
  await once(server.close(), "close");
}
