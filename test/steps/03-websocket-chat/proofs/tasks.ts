// This page sends over its socket, since a page that sends by POST has nothing to do for task 7.
import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, sockets, page] = ["server.ts", "sockets.ts", "websocket.ts"].map(editsOf);
const STORE = "addMessage(JSON.parse(frame.utf8Data).message);";

export default [
  server([
    "// TODO 1:",
    'app.get("/websocket", chatPage(new URL("websocket.ts", import.meta.url))); //',
  ]),
  {
    ...server([
      "// TODO 2:",
      'import { attachSockets } from "./sockets.ts";\nattachSockets(server); //',
    ]),
    ...page(["// TODO 2:", 'socket = new WebSocket(socketAddress("/")); //']),
  },
  {
    ...page([
      "// TODO 3:",
      `form.addEventListener("submit", (event) => {
        event.preventDefault();
        const message = { user: userBox.value, message: takeDraft().text };
        socket.send(JSON.stringify({ command: "say", message }));
      }); //`,
    ]),
    ...sockets(["// TODO 3:", `connection.on("message", (frame) => {\n${STORE}\n}); //`]),
  },
  sockets([
    "// TODO 4:",
    `const send = (message) =>
      connection.sendUTF(JSON.stringify({ command: "said", message, cursor: currentCursor() }));
    connection.on("close", listen(send)); //`,
  ]),
  page([
    "// TODO 5:",
    `socket.addEventListener("message", (event) => {
      const envelope = JSON.parse(event.data);
      if (envelope.command === "said") showMessage(envelope.message);
    }); //`,
  ]),
  sockets(["// TODO 6:", 'messagesSince("").forEach(send); //']),
  {
    ...sockets([STORE, `try { ${STORE} } catch {}`]),
    ...page([
      "const message =",
      "if (socket.readyState !== WebSocket.OPEN) return;\nconst message =",
    ]),
  },
  {
    ...sockets([
      'messagesSince("")',
      'messagesSince(new URLSearchParams(request.resourceURL.search ?? "").get("since"))',
    ]),
    ...page(
      ['socketAddress("/")', 'socketAddress("/?since=" + cursor)'],
      ["if (envelope.command", "cursor = envelope.cursor;\nif (envelope.command"],
      ["// TODO 8:", 'socket.addEventListener("close", () => setTimeout(connect, 2000)); //'],
    ),
  },
] satisfies Edits[];
