import http from "node:http";
import express from "express";
import { chatPage, MAX_WAIT_SECONDS, readJson } from "../../shared/chat/server.ts";
import { addMessage, currentCursor, listen, messagesSince, run } from "./store.ts";

const app = express();
app.get("/", (_req, res) => res.redirect("/polling"));
app.get("/polling", chatPage(new URL("polling.ts", import.meta.url)));
// TODO 1: serve websocket.ts as a chat page at /websocket, as for /polling. Let / lead there.

app.post("/message", readJson, (req, res) => {
  const problem = addMessage(req.body);
  if (problem) res.status(400).type("text").send(problem);
  else res.type("text").send("ok");
});

app.get("/messages", (req, res) => {
  const { since, wait } = req.query;
  const seconds = Math.min(Number(wait), MAX_WAIT_SECONDS);
  res.set("Cache-Control", "no-store");
  const reply = () => res.json({ run, cursor: currentCursor(), messages: messagesSince(since) });
  if (!(seconds > 0) || messagesSince(since).length > 0) {
    reply();
    return;
  }

  const timer = setTimeout(finish, seconds * 1000);
  const stopListening = listen(finish);
  res.on("close", stopWaiting);

  function stopWaiting(): void {
    clearTimeout(timer);
    stopListening();
  }
  function finish(): void {
    stopWaiting();
    reply();
  }
});

const server = http.createServer(app);
// TODO 2: import `attachSockets` from "./sockets.ts", and call it with your HTTP server.

const port = Number(process.env.PORT ?? 3000);
server.listen(port, () => console.log(`Listening on port ${port}`));
