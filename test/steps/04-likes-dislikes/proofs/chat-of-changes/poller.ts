import { apply, onSay, seen } from "./board.ts";

const send = (method, path, body) => fetch(path, { method, body: JSON.stringify(body) });

onSay((user, message) => send("POST", "/message", { user, message }));
setInterval(async () => {
  const entries = await fetch(`/api/log/${seen.count}`).then((response) => response.json());
  for (const entry of entries) apply(entry, (vote) => send("PUT", "/api/vote", vote));
}, 1500);
