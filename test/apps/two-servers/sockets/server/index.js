const fs = require("node:fs");
const path = require("node:path");
const WebSocket = require("ws");

const FILE = path.join(__dirname, "history.json");
const wss = new WebSocket.Server({ port: 3002 });

const load = () => JSON.parse(fs.readFileSync(FILE, "utf8"));
const hasText = (value) => typeof value === "string" && value.trim() !== "";

function parse(data) {
  try {
    return JSON.parse(data) || {};
  } catch {
    return {};
  }
}

function save(entry) {
  fs.writeFileSync(FILE, JSON.stringify([...load(), entry]));
}

wss.on("connection", (ws) => {
  for (const entry of load()) ws.send(JSON.stringify(entry));
  ws.on("error", console.error);
  ws.on("message", (data) => {
    const { nick, line } = parse(data);
    if (!hasText(nick) || !hasText(line)) return;
    save({ nick, line });
    for (const client of wss.clients) {
      if (client.readyState === WebSocket.OPEN) client.send(JSON.stringify({ nick, line }));
    }
  });
});
