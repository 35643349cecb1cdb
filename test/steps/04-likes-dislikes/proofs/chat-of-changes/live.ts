import { apply, onSay, seen } from "./board.ts";

const outbox = [];
let socket: WebSocket;

function send(...frames) {
  outbox.push(...frames);
  while (socket.readyState === WebSocket.OPEN && outbox.length > 0) {
    socket.send(JSON.stringify(outbox.shift()));
  }
}

(function connect() {
  socket = new WebSocket(location.origin.replace("http", "ws"), ["chat.v1"]);
  socket.onopen = () => send({ command: "catch-up", after: seen.count });
  socket.onmessage = ({ data }) => apply(JSON.parse(data), send);
  socket.onclose = () => setTimeout(connect, 500 + Math.random() * 500);
})();
onSay((name, what) => send({ command: "call-me", name }, { command: "say", what }));
