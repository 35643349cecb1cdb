import type { Catalogue } from "../../shared/checker/mistakes/explanations.ts";
import { ADDRESS, helloPageMistakes, SHOW } from "./chat/hello-page.ts";
import { editsOf } from "./edits.ts";

const server = editsOf("server.ts");
const page = editsOf("page.ts");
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
      why: "The first argument of accept names a subprotocol: a label for the kind of messages. The package's example has one. The page and the server must name the same one, or none.",
      hints: [
        "Does your page ask for a subprotocol?",
        "Look at what you pass to request.accept.",
        "Call request.accept() with no arguments, and give new WebSocket only the address.",
      ],
      wrong: [
        server(["request.accept()", 'request.accept("echo-protocol", request.origin)']),
        page([ADDRESS, `${ADDRESS}, "echo-protocol"`]),
      ],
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
      id: "accept-not-called",
      why: "The handshake was never accepted, so there is no connection to send on. request.accept only names the function. With brackets, request.accept() calls it, and returns the connection.",
      hints: [
        "What is in the variable before the dot, on the line that failed?",
        "Look at the line where you accept the request. Is it there, and does it have brackets?",
        "Write const connection = request.accept(), and send on that connection.",
      ],
      wrong: [
        server(["request.accept()", "request.accept"]),
        server([`${ACCEPT}  connection.sendUTF`, "request.sendUTF"]),
      ],
    },
    {
      id: "crashes-on-request",
      why: "Your code threw an error while it handled a socket. Nothing catches an error in a listener, so it ends the whole server.",
      hints: [
        "What does the error say is missing or wrong?",
        "Compare the line in the message with the lesson's table of tools, letter by letter.",
        "accept belongs to the request. sendUTF belongs to the connection that accept returns, and needs a text.",
      ],
      wrong: [server(["connection.sendUTF", "request.sendUTF"]), server(["sendUTF(", "sendUtf("])],
    },
    {
      id: "first-socket-only",
      why: "The first socket gets its Hello, and a later one does not. Each page that opens, or loads again, has a socket of its own.",
      hints: [
        "What happens when you open the page in a second window?",
        "Look for once in place of on, or for a variable that all sockets share.",
        'Do all the work inside on("request", …), with the connection that this request gives.',
      ],
      wrong: [
        server(['.on("request"', '.once("request"']),
        server(["connection.sendUTF", "webSocketServer.connections[0].sendUTF"]),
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
      id: "page-file-missing",
      why: "Your server names a file for the page's code, and no file has that name.",
      hints: [
        "Which file name does the server give for this page?",
        "Look for new URL(…) in server.ts. Compare that name with the files in the step's folder.",
        "Make the two names the same, with the same ending and the same capital letters.",
      ],
      wrong: [server(['"page.ts"', '"pgae.ts"'])],
    },
    ...helloPageMistakes,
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
    "a port of its own when it is given none, which the page names": {
      ...server(["?? 3000", "?? 8080"]),
      ...page([ADDRESS, '"ws://localhost:8080"']),
    },
    "CommonJS with static files and module scripts": "programs/static-hello",
  },
} satisfies Catalogue;
