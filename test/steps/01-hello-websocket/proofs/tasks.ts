import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, page] = ["server.ts", "page.ts"].map(editsOf);

export default [
  server(["// TODO 1:", "const sockets = new WebSocketServer({ httpServer: server });\n//"]),
  server(["// TODO 2:", 'sockets.on("request", (asked) => asked.accept().sendUTF("Hello"));\n//']),
  page(["// TODO 3:", 'const socket = new WebSocket("ws://" + location.host);\n//']),
  page(["// TODO 4:", "socket.onmessage = (event) => (output.textContent = event.data);\n//"]),
] satisfies Edits[];
