import { fileURLToPath } from "node:url";
import express from "express";
import { WebSocketServer } from "ws";

const app = express();
app.use(express.json());
app.use(express.static(fileURLToPath(new URL("static", import.meta.url))));
const wss = new WebSocketServer({ server: app.listen(5000), path: "/live" });

const posts = [];

function isValid(post) {
  return [post?.from, post?.body].every((field) => typeof field === "string" && field.trim());
}

function addPost({ from, body }) {
  posts.push({ from, body });
  const frame = JSON.stringify({ action: "add", posts: [{ from, body }] });
  for (const client of wss.clients) client.send(frame);
}

app.get("/posts", (req, res) => res.json(posts.slice(Number(req.query.skip) || 0)));

app.post("/posts", (req, res) => {
  if (!isValid(req.body)) return res.status(400).send("A post needs a name and a body");
  addPost(req.body);
  res.sendStatus(201);
});

// Express 5 does not take this pattern.
app.get("*", (_req, res) => res.status(404).send("Nothing here"));

wss.on("connection", (socket) => {
  socket.send(JSON.stringify({ action: "add", posts }));
  socket.on("error", console.error);
  socket.on("message", (data) => {
    try {
      const frame = JSON.parse(data);
      if (frame.action === "post" && isValid(frame.post)) addPost(frame.post);
    } catch {
      socket.send(JSON.stringify({ action: "error" }));
    }
  });
});
