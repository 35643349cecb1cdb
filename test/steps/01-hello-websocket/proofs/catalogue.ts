import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { ADDRESS, helloPageMistakes, SHOW } from "./hello-page.ts";

const server = editsOf("server.ts");
const page = editsOf("page.ts");
const ACCEPT = "  const connection = request.accept();\n";
const ON_REQUEST = `on("request", (request) => {\n${ACCEPT}`;

export default {
  starter: "not-attached",
  wrong: {
    "not-attached": [
      server(["new WebSocketServer({ httpServer: server, parseCookies: false })", "app"]),
    ],
    "wrong-server-listens": [
      server(["server.listen(", "app.listen("]),
      server(["httpServer: server", "httpServer: app"]),
      server(["server.listen(", "app.listen(port);\nserver.listen("]),
      server(["server.listen(port,", "app.listen(port);\nserver.listen(8080,"]),
    ],
    "echo-protocol": [
      server(["request.accept()", 'request.accept("echo-protocol", request.origin)']),
      page([ADDRESS, `${ADDRESS}, "echo-protocol"`]),
    ],
    "never-accepted": [
      server([`${ACCEPT}  connection.sendUTF("Hello");`, "console.log(request.origin);"]),
      server(['on("request"', 'on("requests"']),
    ],
    "accept-not-called": [
      server(["request.accept()", "request.accept"]),
      server([`${ACCEPT}  connection.sendUTF`, "request.sendUTF"]),
    ],
    "crashes-on-request": [
      server(["connection.sendUTF", "request.sendUTF"]),
      server(["sendUTF(", "sendUtf("]),
    ],
    "first-socket-only": [
      server(['.on("request"', '.once("request"']),
      server(["connection.sendUTF", "webSocketServer.connections[0].sendUTF"]),
    ],
    "other-library-api": [
      server([ON_REQUEST, 'on("connection", (connection) => {\n']),
      server(["httpServer: server", "server"]),
    ],
    "auto-accept": [server(["parseCookies: false", "autoAcceptConnections: true"])],
    "binary-frame": [server(['sendUTF("Hello")', 'sendBytes(Buffer.from("Hello"))'])],
    "hello-not-sent": [
      server(['"Hello"', '"hello"']),
      server(['sendUTF("Hello")', 'on("open", () => connection.sendUTF("Hello"))']),
    ],
    "page-missing": [server(['app.get("/"', 'app.get("/hello"'])],
    "page-file-missing": [server(['"page.ts"', '"pgae.ts"'])],
    ...helloPageMistakes,
  },
  correct: {
    "a subprotocol that both sides name": {
      ...server(["request.accept()", 'request.accept("greetings", request.origin)']),
      ...page([ADDRESS, `${ADDRESS}, "greetings"`]),
    },
    "autoAcceptConnections, send, a timer and a fixed port": server(
      ["parseCookies: false", "autoAcceptConnections: true"],
      [ON_REQUEST, 'on("connect", (connection) => {\n'],
      ['connection.sendUTF("Hello")', 'setTimeout(() => connection.send("Hello"), 2000)'],
      ["server.listen(port", "server.listen(8080"],
    ),
    "onmessage, innerText, scrollIntoView and a relative address": page(
      [ADDRESS, '"/"'],
      [
        `addEventListener("message", (event) => {\n  ${SHOW}\n});`,
        'onmessage = ({ data }) => { output.innerText += "Got: " + data; output.scrollIntoView(); };',
      ],
    ),
    "a check of the origin, and a second listen that does no harm": server(
      [
        ACCEPT,
        `if (request.origin !== "http://localhost:3000") return request.reject();\n${ACCEPT}`,
      ],
      ["${port}`));", "${port}`));\napp.listen(4000);"],
    ),
    "a port of its own when it is given none, which the page names": {
      ...server(["?? 3000", "?? 8080"]),
      ...page([ADDRESS, '"ws://localhost:8080"']),
    },
    "CommonJS with static files and module scripts": new URL("static-hello", import.meta.url),
  },
} satisfies Catalogue;
