import { WebSocketServer } from "ws";

const wss = new WebSocketServer({ port: Number(process.env.PORT ?? 8787) });
const items: { id: number; name: string; msg: string }[] = [];

function isText(value: unknown): value is string {
  return typeof value === "string" && value.trim() !== "";
}

wss.on("connection", (ws) => {
  ws.send(JSON.stringify({ type: "INIT", payload: items }));
  ws.on("error", console.error);
  ws.on("message", (raw) => {
    try {
      const { type, payload } = JSON.parse(raw.toString());
      if (type !== "SEND" || !isText(payload.name) || !isText(payload.msg)) return;
      const item = { id: items.length, name: payload.name, msg: payload.msg };
      items.push(item);
      for (const client of wss.clients) client.send(JSON.stringify({ type: "NEW", payload: item }));
    } catch (error) {
      console.error("Bad frame", error);
    }
  });
});
