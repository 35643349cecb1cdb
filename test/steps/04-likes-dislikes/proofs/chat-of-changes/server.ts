// Unlike the solutions: counters as ids, one log of changes, likes as "one more", sending and
// history over the socket, a subprotocol, short polling by setInterval, and newest first.
import express from "express";
import { chatPage, createSocketServer, readJson } from "../../../../../shared/chat/server.ts";

const log = [{ command: "said", n: 1, who: "Host", what: "Welcome!" }];
const connections = new Set();

function append(entry) {
  log.push({ ...entry, n: log.length + 1 });
  for (const each of connections) each.sendUTF(JSON.stringify(log.at(-1)));
  return true;
}

const say = (who, what) =>
  [who, what].every((text) => typeof text === "string" && text.trim()) &&
  append({ command: "said", who: who.trim(), what: what.trim() });

const vote = (command, target) =>
  ["up", "down"].includes(command) &&
  log.some((entry) => entry.command === "said" && entry.n === target) &&
  append({ command, target });

const app = express();
app.get("/polling", chatPage(new URL("poller.ts", import.meta.url)));
app.get(["/", "/websocket"], chatPage(new URL("live.ts", import.meta.url)));
app.get("/api/log/:after", (req, res) => res.json(log.slice(Number(req.params.after))));
app.post("/message", readJson, ({ body }, res) =>
  res.sendStatus(say(body?.user, body?.message) ? 201 : 400),
);
app.put("/api/vote", readJson, ({ body }, res) =>
  res.sendStatus(vote(body?.command, body?.target) ? 204 : 422),
);

createSocketServer(app.listen(8080)).on("request", (request) => {
  if (!request.requestedProtocols.includes("chat.v1")) return request.reject();
  const connection = request.accept("chat.v1");
  let name: unknown;
  connection.on("close", () => connections.delete(connection));
  connection.on("message", ({ utf8Data }) => {
    try {
      const frame = JSON.parse(utf8Data);
      if (frame.command === "catch-up") {
        for (const entry of log.slice(frame.after)) connection.sendUTF(JSON.stringify(entry));
        connections.add(connection);
      } else if (frame.command === "call-me") name = frame.name;
      else if (frame.command === "say") say(name, frame.what);
      else vote(frame.command, frame.target);
    } catch {
      connection.close();
    }
  });
});
