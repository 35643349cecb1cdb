import { API, show } from "./chat.js";

const socket = new WebSocket(API.replace("http", "ws"));

socket.addEventListener("message", (event) => {
  const data = JSON.parse(event.data);
  if (data.type === "history") data.messages.forEach(show);
  if (data.type === "message") show(data.message);
});
