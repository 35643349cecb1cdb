import type { Catalogue } from "../../shared/workbook/check/mistakes.ts";
import { editsOf } from "./edits.ts";

const [sockets, page, server, view] = ["sockets.ts", "websocket.ts", "server.ts", "view.ts"].map(
  editsOf,
);
const HISTORY =
  'send({ command: "history", cursor: currentCursor(), messages: messagesSince(since) });';
const PUSH = 'send({ command: "new-message", cursor: currentCursor(), message });';
const OPENED = 'socket.addEventListener("open", () => showConnection("connected"));';
const FETCH = 'const news = await (await fetch("/messages")).json();';
const SHOW = "for (const message of news.messages) showMessage(message);";
const POST = 'await post("/message", { user: userBox.value, message })';
const ADD = "return addMessage(envelope.message);";

/** The socket page sends over its socket, by the `send` function that is given. */
const sendBySocket = (send: string, ...more: [string, string][]) => ({
  ...view([
    POST,
    `await (window.sendFrame?.(JSON.stringify({ command: "send-message", message: { user: userBox.value, message } })) ?? ${POST.slice(6)})`,
  ]),
  ...page([OPENED, `${OPENED}\nwindow.sendFrame = ${send};`], ...more),
});
const WHEN_OPEN = "(text) => socket.readyState === 1 && (socket.send(text), true)";

export default {
  starter: "page-missing",
  hints: [
    "How far does a message get: to the server, into the store, into a frame, onto the page?",
    "Open /_wire beside your page, send one message, and follow its arrows.",
    "Let both ways in call addMessage, and let each socket listen to the store. Then no message can miss anybody.",
  ],
  mistakes: [
    {
      id: "hello-only",
      why: "The socket opens, and no chat travels over it.",
      hints: [
        "How does a socket learn that a message was stored?",
        "Look at how your long poll learns it. A socket can do the same, and need not stop after one.",
        "After accept, call listen. In the listener, send JSON.stringify of an object with a command and the message.",
      ],
      wrong: [sockets([HISTORY, 'connection.sendUTF("Hello");'], [PUSH, ""])],
    },
    {
      id: "no-envelope",
      why: "A frame has no address. Without a command, the page cannot tell a message from the likes and errors that will soon use the same socket.",
      hints: [
        "How will the page know what kind of frame this is?",
        "Look at the object that you send for a new message.",
        'Wrap it: { command: "new-message", message }. Any name will do for the command.',
      ],
      wrong: [
        {
          ...sockets([PUSH, PUSH.replace("command", "type")]),
          ...page(["(envelope.command)", "(envelope.command ?? envelope.type)"]),
        },
      ],
    },
    {
      id: "command-mismatch",
      why: "A frame carried the message, and the other side did nothing with it. The two sides do not agree on the command or its fields, or the text was never given to JSON.parse.",
      hints: [
        "Which command is in the frame, and which ones does the receiver look for?",
        "Log each parsed frame where it arrives. Compare it with your if or switch, letter by letter.",
        "Use one spelling on both sides. A shared type for your envelopes lets TypeScript check that.",
      ],
      wrong: [
        page(['case "new-message"', 'case "newMessage"']),
        page(['case "history"', 'case "old-messages"']),
        { ...sendBySocket(WHEN_OPEN), ...sockets(['=== "send-message"', '=== "send"']) },
      ],
    },
    {
      id: "echo-not-broadcast",
      why: "The server sent the message back on the connection that it came from, and on no other.",
      hints: [
        "How many connections does your server have when two pages are open?",
        "Look at which connection you call sendUTF on.",
        "Only store the message there. Let every connection listen to the store, and send what it hears.",
      ],
      wrong: [
        {
          ...sendBySocket(WHEN_OPEN),
          ...sockets(
            [PUSH, `if (mine) ${PUSH}`],
            ["const error =", "mine = true;\nconst error ="],
            ["const connection =", "let mine = false;\nconst connection ="],
          ),
        },
      ],
    },
    {
      id: "transports-not-bridged",
      why: "Polling and sockets are two doors into one chat. This message came in by one, and those who wait at the other were not told.",
      hints: [
        "Which function stores a message, and whom does it tell?",
        "Compare what POST /message does with what your socket code does.",
        "Let both call addMessage. Let held polls and sockets both use listen.",
      ],
      wrong: [
        sockets([PUSH, ""]),
        {
          ...sendBySocket(WHEN_OPEN),
          ...sockets(
            [
              ADD,
              "for (const each of all) each({ command: 'new-message', message: envelope.message });\nif (all) return;",
            ],
            [HISTORY, `${HISTORY}\nall.push(send);`],
            ["export function attachSockets", "const all = [];\nexport function attachSockets"],
          ),
        },
      ],
    },
    {
      id: "history-missing",
      why: "A socket carries only what is sent after it opens. The page also needs the messages from before.",
      hints: [
        "How does the polling page get the old messages?",
        "Read the lesson's part about the gap, and its three strategies.",
        "The simplest: straight after accept, send one envelope with all the stored messages.",
      ],
      wrong: [sockets(["messages: messagesSince(since)", "messages: []"])],
    },
    {
      id: "history-gap",
      why: "The message came after the history was read, and before the live stream could show it. Nothing carried it, or the older history replaced it.",
      hints: [
        "In the diagram, which arrow could have brought this message to the page?",
        "Find the moment when the history is read, and the moment when the socket starts to listen. What can happen in between?",
        "Close the gap: on the server, send the history and call listen with no await between. Or give the socket the history's cursor, and send what came after it.",
      ],
      wrong: [
        { ...sockets([HISTORY, ""]), ...page(["\nconnect();", `\n${FETCH}\n${SHOW}\nconnect();`]) },
        {
          ...sockets([HISTORY, ""]),
          ...page([
            OPENED,
            `socket.onopen = async () => {\n${FETCH}\ndocument.querySelector("ol").replaceChildren();\n${SHOW}\n};`,
          ]),
        },
      ],
    },
    {
      id: "send-before-open",
      why: "new WebSocket only starts the handshake. Until the socket is open, send throws an error.",
      hints: [
        "What is socket.readyState at the moment when you call send?",
        "Look at each call of send. Can it run while the page is still connecting?",
        'Send first frames from the "open" listener. For a person\'s message, check that readyState is WebSocket.OPEN, and otherwise keep the text.',
      ],
      wrong: [
        page([OPENED, `${OPENED}\nsocket.send('{"command":"hello"}');`]),
        sendBySocket("(text) => (socket.send(text), true)"),
      ],
    },
    {
      id: "bad-frame-crash",
      why: "Anyone can open a socket and send anything. An error in a socket's listener is not caught by Express: it ends the server for everybody.",
      hints: [
        "Which line expects something that this frame does not have?",
        'Look at your "message" listener. JSON.parse can throw, its result can be null, and a binary frame has no utf8Data.',
        "Parse inside try and catch. Check the result with isJsonObject before you read its command, and check each field before you use it.",
      ],
      wrong: [
        sockets(["obey(parseFrame(frame))", "obey(JSON.parse(frame.utf8Data))"]),
        sockets(["!isJsonObject(envelope)", "envelope === undefined"]),
        sockets([
          ADD,
          "return addMessage({ user: envelope.message.user, message: envelope.message.message });",
        ]),
      ],
    },
    {
      id: "socket-skips-validation",
      why: "The socket is a second door into the chat, and the rules are only at the first.",
      hints: [
        "Where is the code that refuses a blank message, and does the socket's message pass it?",
        "Compare the POST route with your socket's listener.",
        "Put the rules inside addMessage, and call that from both.",
      ],
      wrong: [{}, sendBySocket(WHEN_OPEN)].map((sending) => ({
        ...sending,
        ...sockets([ADD, "return addMessage(Object(envelope.message), true);"]),
        ...editsOf("store.ts")(
          ["(input: unknown)", "(input: unknown, trusted = false)"],
          ["if (!isJsonObject(input) ||", "if (!trusted) if (!isJsonObject(input) ||"],
          ["tooLong(input.user, input.message)", "undefined"],
        ),
      })),
    },
    {
      id: "leaver-breaks-others",
      why: "When one socket closed, the server also stopped sending to another.",
      hints: [
        "What exactly does your code remove when a socket closes?",
        'Look at the "close" listener, and for a variable that all connections share.',
        "Keep what belongs to one connection inside its own request listener, and remove only that.",
      ],
      wrong: [
        sockets(
          ["const stopListening = listen", "stopListening = listen"],
          ['"close", stopListening', '"close", () => stopListening()'],
          ["export function attachSockets", "let stopListening;\nexport function attachSockets"],
        ),
      ],
    },
    {
      id: "no-reconnect",
      advice: true,
      why: "Sockets drop: a laptop sleeps, or the server restarts. The browser never opens one again by itself.",
      hints: [
        "What does a person see when your socket closes?",
        'Look for a listener for the socket\'s "close" event.',
        'Put the code that opens the socket in a function. On "close", call it again after a second or two.',
      ],
      wrong: [page(["setTimeout(connect, 2000);", ""])],
    },
    {
      id: "reconnect-gap",
      advice: true,
      why: "The page connected again, and never asked for what it missed while it was away.",
      hints: [
        "How is coming back different from loading for the first time?",
        "Look at whether your way of getting the history runs for every new socket.",
        "Remember the last cursor, and give it to the server each time that you connect.",
      ],
      wrong: [sockets([HISTORY, `if (!since) ${HISTORY}`])],
    },
    {
      id: "reconnect-duplicates",
      advice: true,
      why: "The page connected again, got the whole history again, and added it to what it had.",
      hints: [
        "What is already in the list when the history comes a second time?",
        "Look at what the page does with the history.",
        "Empty the list first, or send a cursor so that only the missed messages come.",
      ],
      wrong: [page(["cursor = envelope.cursor;", ""])],
    },
    {
      id: "root-not-newest",
      advice: true,
      why: "The address that the step prints should lead to your newest page.",
      hints: [
        "Which page do you see at http://localhost:3000?",
        'Look at the route for "/" in server.ts.',
        'Redirect to "/websocket".',
      ],
      wrong: [server(['redirect("/websocket")', 'redirect("/polling")'])],
    },
  ],
  // Mistakes of earlier steps, made again with sockets.
  again: {
    "object-not-stringified": [sockets(["JSON.stringify(envelope)", "envelope"])],
    "duplicate-messages": [
      {
        ...sockets([HISTORY, ""]),
        ...page([OPENED, `socket.onopen = async () => {\n${FETCH}\n${SHOW}\n};`]),
      },
    ],
    "not-attached": [server(["attachSockets(server);", ""])],
    "hot-retry": [page(["setTimeout(connect, 2000);", "connect();"])],
    "insecure-ws-url": [
      page(["socketAddress(`/?since=${cursor}`)", "`ws://localhost:3000/?since=${cursor}`"]),
    ],
  },
  correct: {
    "sending by socket, once it is open": sendBySocket(WHEN_OPEN),
    "fetch, then connect with the cursor": page([
      "\nconnect();",
      `\n${FETCH}\n${SHOW}\ncursor = news.cursor;\nconnect();`,
    ]),
    "a chat of changes and commands": "programs/chat-of-changes",
    "a chat of totals and routes, in CommonJS": "programs/chat-of-totals",
  },
} satisfies Catalogue;
