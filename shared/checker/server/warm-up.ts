// V8 runs code slowly the first times. A spare has time, so it serves a chat of the workbook's own.
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import express from "express";

export async function serveAndAsk(status: () => Promise<unknown>): Promise<void> {
  const app = express();
  app.post("/", express.json(), (req, res) => res.status(200).type("text").send(`${req.body}`));
  app.get("/", (req, res) => res.json(req.query));
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  for (const method of ["POST", "GET"]) {
    const headers = { "Content-Type": "application/json" };
    const options = { host: "127.0.0.1", port, path: "/?since=0", method, headers, agent: false };
    const [reply] = await once(http.request(options).end(method === "GET" ? "" : "[]"), "response");
    await text(reply);
    await status();
  }
  await once(server.close(), "close");
}
