import http from "node:http";
import express from "express";
import { readyMadeChat, tooLong } from "../../shared/chat/server.ts";
import { ensureFields, parseRequestAsJsonObject, refuse } from "./helpers.ts";

const app = express();
const server = http.createServer(app);
// `chat.messages` is an object that has each message under its id.
const chat = readyMadeChat(app, server);

// For each reaction, the name of the count that it adds to.
const counts: Record<string, "likes" | "dislikes"> = { like: "likes", dislike: "dislikes" };

app.post("/message", (req, res) => {
  parseRequestAsJsonObject(req, res, (body) => {
    if (!ensureFields(body, ["user", "message"], res)) return;
    const user = String(body.user);
    const message = String(body.message);
    const problem = tooLong(user, message);
    if (problem) return refuse(res, 400, problem);

    chat.add(user, message);
    res.type("text").send("ok");
  });
});

app.post("/react", (req, res) => {
  parseRequestAsJsonObject(req, res, (body) => {
    if (!ensureFields(body, ["id", "reaction"], res)) return;
    const id = String(body.id);
    const reaction = String(body.reaction);
    if (!Object.hasOwn(counts, reaction)) {
      return refuse(res, 400, 'A reaction is "like" or "dislike".');
    }
    if (!Object.hasOwn(chat.messages, id)) return refuse(res, 404, "No message has that id.");

    chat.count(chat.messages[id], counts[reaction]);
    res.type("text").send("ok");
  });
});

const port = Number(process.env.PORT ?? 3000);
server.listen(port, () => console.log(`Listening on port ${port}`));
