import http from "node:http";
import express from "express";
import { chatPage, MAX_WAIT_SECONDS, readJson } from "../../shared/chat/server.ts";
import { addMessage, currentCursor, listen, messagesSince } from "./store.ts";

const app = express();
app.get("/", (_req, res) => res.redirect("/polling"));
app.get("/polling", chatPage(new URL("polling.ts", import.meta.url)));

// TODO 1: answer POST /message. Put `readJson` before your handler, and give `req.body` to
// `addMessage`. Reply "ok", or 400 with the reason that it returns.

// TODO 3: answer GET /messages with what `messagesSince(req.query.since)` gives.
// TODO 6: put `currentCursor()` in that reply too.
// TODO 9: when nothing is new, hold that request, for as many seconds as `req.query.wait` says,
// and at most MAX_WAIT_SECONDS. Stop waiting when a message comes, or the page leaves.

const server = http.createServer(app);

const port = Number(process.env.PORT ?? 3000);
server.listen(port, () => console.log(`Listening on port ${port}`));
