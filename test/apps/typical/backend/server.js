import http from "node:http";
import cors from "cors";
import express from "express";
import { server as WebSocketServer } from "websocket";

const app = express();
app.use(cors());
app.use(express.json());
const server = http.createServer(app);
const sockets = new WebSocketServer({ httpServer: server });

const messages = [];
let version = 0;

function publish(message) {
  message.version = ++version;
  sockets.broadcastUTF(JSON.stringify({ type: "message", message }));
}

const isText = (value) => typeof value === "string" && value.trim() !== "";

app.get("/messages", (req, res) => {
  res.json(messages.filter((message) => message.version > Number(req.query.since ?? 0)));
});

app.post("/messages", (req, res) => {
  const { sender, text } = req.body ?? {};
  if (!isText(sender) || !isText(text)) return res.status(400).json({ error: "Fill in both" });
  const message = { id: messages.length + 1, sender, text, likes: 0, dislikes: 0 };
  messages.push(message);
  publish(message);
  res.status(201).json(message);
});

app.post("/messages/:id/:reaction", (req, res) => {
  const message = messages.find(({ id }) => id === Number(req.params.id));
  if (!message) return res.status(404).json({ error: "No such message" });
  if (req.params.reaction === "like") message.likes++;
  else if (req.params.reaction === "dislike") message.dislikes++;
  else return res.status(400).json({ error: "No such reaction" });
  publish(message);
  res.json(message);
});

sockets.on("request", (request) => {
  const connection = request.accept(null, request.origin);
  connection.sendUTF(JSON.stringify({ type: "history", messages }));
});

server.listen(process.env.PORT || 3000);
