import type { Catalogue } from "../../shared/workbook/check/mistakes.ts";
import { editsOf } from "./edits.ts";

const server = editsOf("server.ts");
const page = editsOf("page.ts");
const SHOW = "output.textContent = event.data;";
const ADDRESS = "`${scheme}://${location.host}/`";
const ACCEPT = "  const connection = request.accept();\n";
const ON_REQUEST = `on("request", (request) => {\n${ACCEPT}`;

export default {
  starter: "not-attached",
  hints: [
    "How far does it get: the handshake, the frame, or the page?",
    "Press F12 in the browser. Network shows the handshake and its frames, and Console shows the page's errors.",
    "The server needs three things: attach, accept, send. The page needs two: open a socket, and listen for message.",
  ],
  mistakes: [
    {
      id: "not-attached",
      why: "Nothing on your server answers a request for a WebSocket yet. Express treated it as an ordinary request.",
      hints: [
        "Which of the lesson's three objects is missing?",
        "Look at TODO 1 in server.ts, and at the first row of the lesson's table of tools.",
        "Make a new WebSocketServer, give it `server` as its httpServer, and keep it in a const.",
      ],
      wrong: [server(["new WebSocketServer({ httpServer: server, parseCookies: false })", "app"])],
    },
    {
      id: "wrong-server-listens",
      why: "The WebSocketServer is not attached to the http.Server that serves the page. It needs `server`, and not `app`. And `server` must be the one that listens: app.listen makes a second server.",
      hints: [
        "Which object did you attach to, and which one listens?",
        "Compare what you pass as httpServer with what you call listen on.",
        "Pass `server` as httpServer, and call server.listen, once. Do not call app.listen.",
      ],
      wrong: [
        server(["server.listen(", "app.listen("]),
        server(["httpServer: server", "httpServer: app"]),
        server(["server.listen(", "app.listen(port);\nserver.listen("]),
        server(["server.listen(port,", "app.listen(port);\nserver.listen(8080,"]),
      ],
    },
    {
      id: "echo-protocol",
      why: "The first argument of accept names a subprotocol: a label for the kind of messages. The package's example has one. The server may only name one that the page asked for.",
      hints: [
        "Does your page ask for a subprotocol?",
        "Look at what you pass to request.accept.",
        "Call request.accept() with no arguments.",
      ],
      wrong: [server(["request.accept()", 'request.accept("echo-protocol", request.origin)'])],
    },
    {
      id: "never-accepted",
      why: "The handshake reached your WebSocketServer, and nothing accepted it.",
      hints: [
        "What must the server do before a socket is open?",
        'Look for a listener for the "request" event. Does it run? Log something in it.',
        'Inside on("request", …), call request.accept(), with the brackets.',
      ],
      wrong: [
        server([`${ACCEPT}  connection.sendUTF("Hello");`, "console.log(request.origin);"]),
        server(['on("request"', 'on("requests"']),
      ],
    },
    {
      id: "other-library-api",
      why: 'This is how the `ws` package is used. Ours is `websocket`: its option is httpServer, and its event is "request".',
      hints: [
        "Which package was the example that you followed written for?",
        "Compare your option and event names with the lesson's table of tools.",
        'Pass { httpServer: server }. Listen for "request", and get the connection from request.accept().',
      ],
      wrong: [
        server([ON_REQUEST, 'on("connection", (connection) => {\n']),
        server(["httpServer: server", "server"]),
      ],
    },
    {
      id: "hello-not-sent",
      why: "The socket opens, but the text Hello does not come over it.",
      hints: [
        "What does request.accept() return?",
        "Look at what follows the accept. Does it wait for something that never happens?",
        'Straight after accepting, call sendUTF on the connection, with exactly "Hello".',
      ],
      wrong: [server(['sendUTF("Hello")', 'on("open", () => connection.sendUTF("Hello"))'])],
    },
    {
      id: "page-missing",
      why: "Your server sends no page at this address.",
      hints: [
        "Which address does the lesson give for this page?",
        "Look for the app.get line that serves it. npm run compare shows what was given.",
        "Each page needs a line of the form app.get(address, page), as in the starter.",
      ],
      wrong: [server(['app.get("/"', 'app.get("/hello"'])],
    },
    {
      id: "page-imports-server",
      why: "The page runs in the browser, and the server is another program. An import only copies the server's code into the page. It cannot reach what the running server holds.",
      hints: [
        "In which program does this file run: the browser, or the server?",
        "Look at the import in the message, and at where you use what it brings.",
        "Remove that import, and get the data from the server with fetch or the socket. For a type alone, write import type.",
      ],
      wrong: [
        page(["const scheme", 'import "./server.ts";\nconst scheme']),
        page(["const scheme", 'import http from "node:http";\nconsole.log(http);\nconst scheme']),
      ],
    },
    {
      id: "page-never-connects",
      why: "Your page did not open a WebSocket to its server.",
      hints: [
        "Does the browser's Network tab show a request with status 101?",
        "Look at the line that makes the WebSocket, and at any error in the browser's console.",
        "Call new WebSocket with ws:// and location.host. Do not import WebSocket: the browser has it.",
      ],
      wrong: [page([ADDRESS, '"ws://" + location.hostname'])],
    },
    {
      id: "message-not-shown",
      why: "The text reached your page, and the page does not show it.",
      hints: [
        "Does your listener run, and where in the event is the text?",
        'Check the event\'s name, "message", and log the event in the listener.',
        "Set output.textContent to event.data.",
      ],
      wrong: [page([SHOW, "output.textContent = event;"]), page(['"message"', '"onmessage"'])],
    },
    {
      id: "hello-hard-coded",
      why: "Your page shows Hello even when the server says something else. It would look right with no server at all.",
      hints: [
        "Where does the text on your page come from?",
        'Search page.ts for "Hello". It should not be there.',
        "In the message listener, show event.data.",
      ],
      wrong: [page([SHOW, 'output.textContent = "Hello";'])],
    },
    {
      id: "page-freezes",
      why: "A page runs one thing at a time. While a loop runs, no message, reply or click can be handled.",
      hints: [
        "What would have to happen for this loop to end, and can it happen while the loop runs?",
        "Look at the loop around the line in the message.",
        "Do not wait in a loop. Listen for an event, or put an await inside the loop.",
      ],
      wrong: [
        page([
          "socket.addEventListener",
          "while (socket.readyState !== 1) {}\nsocket.addEventListener",
        ]),
      ],
    },
    {
      id: "html-injection",
      advice: true,
      why: "innerHTML turns text into elements. In a chat, that lets one person run code in everybody's page.",
      hints: [
        "What would your page do with the text <b>hi</b>?",
        "Look at the property that you put event.data into.",
        "Use textContent in place of innerHTML.",
      ],
      wrong: [page([SHOW, "output.innerHTML = event.data;"])],
    },
    {
      id: "insecure-ws-url",
      advice: true,
      why: "The address works only on your machine. On another port or a real site, localhost is the wrong place, and an https page may only open wss sockets.",
      hints: [
        "How can a page know where it came from?",
        "Type location.host and location.protocol in the browser's console.",
        'Choose "wss" when location.protocol is "https:", and "ws" otherwise. Then add :// and location.host.',
      ],
      wrong: [page([ADDRESS, '"ws://localhost:3000"']), page(["${scheme}:", "ws:"])],
    },
  ],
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
    "CommonJS with static files and module scripts": "programs/static-hello",
  },
} satisfies Catalogue;
