import { helloPageMistakes } from "./chat/hello-page.ts";
import type { Explanations } from "./mistake.ts";

export default {
  hints: [
    "How far does it get: the handshake, the frame, or the page?",
    "Press F12 in the browser. Network shows the handshake and its frames, and Console shows the page's errors.",
    "The server needs three things: attach, accept, send. The page needs two: open a socket, and listen for message.",
  ],
  mistakes: {
    "not-attached": {
      why: "Nothing on your server answers a request for a WebSocket yet. Express treated it as an ordinary request.",
      hints: [
        "Which of the lesson's three objects is missing?",
        "Look at TODO 1 in server.ts, and at the first row of the lesson's table of tools.",
        "Make a new WebSocketServer, give it `server` as its httpServer, and keep it in a const.",
      ],
    },
    "wrong-server-listens": {
      why: "The WebSocketServer is not attached to the http.Server that serves the page. It needs `server`, and not `app`. And `server` must be the one that listens: app.listen makes a second server.",
      hints: [
        "Which object did you attach to, and which one listens?",
        "Compare what you pass as httpServer with what you call listen on.",
        "Pass `server` as httpServer, and call server.listen, once. Do not call app.listen.",
      ],
    },
    "echo-protocol": {
      why: "The first argument of accept names a subprotocol: a label for the kind of messages. The package's example has one. The page and the server must name the same one, or none.",
      hints: [
        "Does your page ask for a subprotocol?",
        "Look at what you pass to request.accept.",
        "Call request.accept() with no arguments, and give new WebSocket only the address.",
      ],
    },
    "never-accepted": {
      why: "The handshake reached your WebSocketServer, and nothing accepted it.",
      hints: [
        "What must the server do before a socket is open?",
        'Look for a listener for the "request" event. Does it run? Log something in it.',
        'Inside on("request", …), call request.accept(), with the brackets.',
      ],
    },
    "accept-not-called": {
      why: "The handshake was never accepted, so there is no connection to send on. request.accept only names the function. With brackets, request.accept() calls it, and returns the connection.",
      hints: [
        "What is in the variable before the dot, on the line that failed?",
        "Look at the line where you accept the request. Is it there, and does it have brackets?",
        "Write const connection = request.accept(), and send on that connection.",
      ],
    },
    "crashes-on-request": {
      why: "Your code threw an error while it handled a socket. Nothing catches an error in a listener, so it ends the whole server.",
      hints: [
        "What does the error say is missing or wrong?",
        "Compare the line in the message with the lesson's table of tools, letter by letter.",
        "accept belongs to the request. sendUTF belongs to the connection that accept returns, and needs a text.",
      ],
    },
    "first-socket-only": {
      why: "The first socket gets its Hello, and a later one does not. Each page that opens, or loads again, has a socket of its own.",
      hints: [
        "What happens when you open the page in a second window?",
        "Look for once in place of on, or for a variable that all sockets share.",
        'Do all the work inside on("request", …), with the connection that this request gives.',
      ],
    },
    "other-library-api": {
      why: 'This is how the `ws` package is used. Ours is `websocket`: its option is httpServer, and its event is "request".',
      hints: [
        "Which package was the example that you followed written for?",
        "Compare your option and event names with the lesson's table of tools.",
        'Pass { httpServer: server }. Listen for "request", and get the connection from request.accept().',
      ],
    },
    "auto-accept": {
      why: 'The server accepts every handshake by itself, as it does with autoAcceptConnections. The "request" event then never comes, so your listener for it does not run.',
      hints: [
        'Does your listener for "request" run? Log something in it.',
        "Look at the options that you give to new WebSocketServer.",
        "Remove autoAcceptConnections, and call request.accept() in your listener.",
      ],
    },
    "binary-frame": {
      why: "The server sends bytes, and not text. In the page, event.data is then a Blob: an object that holds bytes.",
      hints: [
        "What do you see when you log event.data in the page?",
        "Look at the line where the server sends. Does it send a Buffer, or call sendBytes?",
        "Send a string, with connection.sendUTF(text).",
      ],
    },
    "hello-not-sent": {
      why: "The socket opens, but the text Hello, with just those letters and a capital H, does not come over it.",
      hints: [
        "What do you send on the connection that request.accept() returns?",
        "If a text comes, compare it with Hello, letter by letter. If none comes, log something just before you send, to see whether that line runs.",
        'Straight after accepting, call sendUTF on the connection, with exactly "Hello".',
      ],
    },
    "page-missing": {
      why: "Your server sends no page at this address.",
      hints: [
        "Which address does the lesson give for this page?",
        "Look for the app.get line that serves it. npm run compare shows what was given.",
        "Each page needs a line of the form app.get(address, page), as in the starter.",
      ],
    },
    "page-file-missing": {
      why: "Your server names a file for the page's code, and no file has that name.",
      hints: [
        "Which file name does the server give for this page?",
        "Look for new URL(…) in server.ts. Compare that name with the files in the step's folder.",
        "Make the two names the same, with the same ending and the same capital letters.",
      ],
    },
    ...helloPageMistakes,
  },
} satisfies Explanations;
