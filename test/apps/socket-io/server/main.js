import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { Server } from "socket.io";

const httpServer = createServer();
const io = new Server(httpServer, { cors: { origin: "*" } });

const chats = [];
const notBlank = (value) => typeof value === "string" && value.trim() !== "";

io.on("connection", (socket) => {
  socket.emit("all chats", chats);

  socket.on("chat", (data) => {
    if (!notBlank(data?.username) || !notBlank(data?.content)) return;
    const { username, content } = data;
    const chat = { id: randomUUID(), username, content, up: 0, down: 0 };
    chats.push(chat);
    io.emit("chat", chat);
  });

  socket.on("vote", (data) => {
    const chat = chats.find(({ id }) => id === data?.id);
    if (!chat || !["up", "down"].includes(data.way)) return;
    chat[data.way] += 1;
    io.emit("votes", { id: chat.id, up: chat.up, down: chat.down });
  });
});

httpServer.listen(3000);
