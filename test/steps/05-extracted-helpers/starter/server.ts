import http from "node:http";
import express from "express";
import { type JsonObject, readyMadeChat, tooLong } from "../../shared/chat/server.ts";
import {
  ensureFields,
  ensureFieldsThen,
  missingFields,
  parseRequestAsJsonObject,
  refuse,
} from "./helpers.ts";

const app = express();
const server = http.createServer(app);
// `chat.messages` is an object that has each message under its id.
const chat = readyMadeChat(app, server);

// For each reaction, the name of the count that it adds to.
const counts: Record<string, "likes" | "dislikes"> = { like: "likes", dislike: "dislikes" };

// Start with the tasks in helpers.ts.

app.post("/message", (req, res) => {
  const bytes: number[] = [];
  req.on("data", (chunk: Buffer) => bytes.push(...chunk));
  req.on("end", () => {
    const text = String.fromCharCode(...bytes);
    let body: JsonObject;
    try {
      body = JSON.parse(text);
    } catch {
      refuse(res, 400, "The body must be JSON.");
      return;
    }
    if (typeof body !== "object") {
      refuse(res, 400, "The body must be a JSON object.");
      return;
    }
    // TODO 5: check the fields with one of your three styles, in place of this `if`.
    if (!("user" in body) || !("message" in body)) {
      refuse(res, 400, "The body must have the fields user and message.");
      return;
    }
    const user = String(body.user);
    const message = String(body.message);
    const problem = tooLong(user, message);
    if (problem) {
      refuse(res, 400, problem);
      return;
    }
    chat.add(user, message);
    res.type("text").send("ok");
  });
});

app.post("/react", (req, res) => {
  const bytes: number[] = [];
  req.on("data", (chunk: Buffer) => bytes.push(...chunk));
  req.on("end", () => {
    const text = String.fromCharCode(...bytes);
    let body: JsonObject;
    try {
      body = JSON.parse(text);
    } catch {
      refuse(res, 400, "The body must be JSON.");
      return;
    }
    if (typeof body !== "object") {
      refuse(res, 400, "The body must be a JSON object.");
      return;
    }
    // TODO 5: the same here.
    if (!("id" in body) || !("reaction" in body)) {
      refuse(res, 400, "The body must have the fields id and reaction.");
      return;
    }
    const id = String(body.id);
    const reaction = String(body.reaction);
    // TODO 8: each of the next two tests lets through a word that it should refuse.
    if (!(reaction in counts)) {
      refuse(res, 400, 'A reaction is "like" or "dislike".');
      return;
    }
    if (!(id in chat.messages)) {
      refuse(res, 404, "No message has that id.");
      return;
    }
    chat.count(chat.messages[id], counts[reaction]);
    res.type("text").send("ok");
  });
});

const port = Number(process.env.PORT ?? 3000);
server.listen(port, () => console.log(`Listening on port ${port}`));
