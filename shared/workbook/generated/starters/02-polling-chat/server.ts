import http from "node:http";
import express from "express";
import { chatPage, readJson } from "../../shared/chat/server.ts";
import { addMessage, listen } from "./store.ts";

const app = express();
app.get("/", (_req, res) => res.redirect("/polling"));
app.get("/polling", chatPage(new URL("polling.ts", import.meta.url)));

// TODO 1: answer POST /message. Put `readJson` before your handler, and give `req.body` to
// `addMessage`. Reply "ok", or 400 with the reason.

// TODO 4: add a route where a page can ask for what is new.

// TODO 8: when nothing is new, hold that request until something is, or until a time limit.
// Stop waiting if the page leaves.

const server = http.createServer(app);

const port = Number(process.env.PORT ?? 3000);
server.listen(port, () => console.log(`Listening on port ${port}`));
