import type { Catalogue } from "../../../support/catalogue.ts";
import { socketAdvice } from "./socket-advice.ts";
import {
  ADD,
  FETCH,
  HISTORY,
  OPENED,
  PUSH,
  page,
  SHOW,
  sendBySocket,
  server,
  sockets,
  WHEN_OPEN,
} from "./socket-edits.ts";
import { socketGuardMistakes } from "./socket-guards.ts";

export default {
  starter: "page-missing",
  wrong: {
    "wrong-port": [page(["socketAddress(`/?since=${cursor}`)", '"ws://localhost:8080"'])],
    "hello-only": [sockets([HISTORY, 'connection.sendUTF("Hello");'], [PUSH, ""])],
    "no-envelope": [
      sockets([PUSH, PUSH.replace("command", "type")]),
      {
        ...sockets([PUSH, PUSH.replace("command", "type")]),
        ...page(["(envelope.command)", "(envelope.command ?? envelope.type)"]),
      },
    ],
    "command-mismatch": [
      page(['case "new-message"', 'case "newMessage"']),
      page(['case "history"', 'case "old-messages"']),
      { ...sendBySocket(WHEN_OPEN), ...sockets(['=== "send-message"', '=== "send"']) },
    ],
    "frame-not-read": [
      page(['"message", (event)', '"messages", (event)']),
      page(["JSON.parse(event.data)", "event.data"]),
    ],
    "not-pushed": [{ ...sendBySocket(WHEN_OPEN), ...sockets([PUSH, ""]) }],
    "not-to-everyone": [
      sockets(
        ["const connection =", "connection ="],
        ["export function attachSockets", "let connection;\nexport function attachSockets"],
        ["const stopListening = listen", "stopListening?.();\nstopListening = listen"],
        ["export type ToPage", "let stopListening;\nexport type ToPage"],
      ),
    ],
    "crashes-on-request": [sockets(['"close", stopListening', '"close", () => stopListenin()'])],
    "echo-not-broadcast": [
      {
        ...sendBySocket(WHEN_OPEN),
        ...sockets(
          [PUSH, `if (mine) ${PUSH}`],
          ["const error =", "mine = true;\nconst error ="],
          ["const connection =", "let mine = false;\nconst connection ="],
        ),
      },
    ],
    "transports-not-bridged": [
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
    "history-missing": [sockets(["messages: messagesSince(since)", "messages: []"])],
    "history-gap": [
      { ...sockets([HISTORY, ""]), ...page(["\nconnect();", `\n${FETCH}\n${SHOW}\nconnect();`]) },
      {
        ...sockets([HISTORY, ""]),
        ...page([
          OPENED,
          `socket.onopen = async () => {\n${FETCH}\ndocument.querySelector("ol").replaceChildren();\n${SHOW}\n};`,
        ]),
      },
    ],
    ...socketGuardMistakes,
    ...socketAdvice,
    "warning-untrue": [
      {
        ...sendBySocket(WHEN_OPEN),
        ...sockets(['if (error) send({ command: "error", error });', ""]),
      },
    ],
    // Mistakes of earlier steps, made again with sockets.
    "first-message-lost": [
      {
        ...page(
          [
            "new WebSocket(socketAddress(`/?since=${cursor}`));",
            "new WebSocket(socketAddress(`/?since=${cursor}`));\nwindow.socket = socket;",
          ],
          [
            'case "history":',
            'case "history":\ntry { cursor ||= envelope.messages.at(-1).user; } catch (error) { console.error(error); socket.close(); return; }',
          ],
        ),
        "view.ts": [
          [
            "const draft = takeDraft();",
            "if (window.socket?.readyState > 1) return;\nconst draft = takeDraft();",
          ],
        ],
      },
    ],
    "object-not-stringified": [sockets(["JSON.stringify(envelope)", "envelope"])],
    "duplicate-messages": [
      sockets(
        [
          "const send = (envelope: ToPage) => connection.sendUTF(JSON.stringify(envelope));",
          "all.push(connection);\nconst send = (envelope) => (envelope.messages ? all : [connection]).forEach((each) => each.sendUTF(JSON.stringify(envelope)));",
        ],
        ["export type ToPage", "const all = [];\nexport type ToPage"],
      ),
      {
        ...sockets([HISTORY, ""]),
        ...page([OPENED, `socket.onopen = async () => {\n${FETCH}\n${SHOW}\n};`]),
      },
    ],
    "message-not-shown": [page(["showMessage(envelope.message)", "showMessage(envelope)"])],
    "name-not-shown": [
      sockets([PUSH, PUSH.replace("message }", "message: { ...message, user: undefined } }")]),
    ],
    "status-untrue": [page(['showConnection("offline");', ""])],
    "error-in-console": [
      page([
        "showMessage(message);\n      break;",
        "showMessage(message);\ncursor = envelope.cursor;",
      ]),
    ],
    "wrong-server-listens": [server(["server.listen(", "app.listen("])],
    "never-accepted": [sockets(['on("request"', 'on("requests"'])],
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
    "a server that says who has left": sockets([
      '"close", stopListening',
      '"close", () => (stopListening(), addMessage({ user: "Chat", message: "Somebody has left" }))',
    ]),
    "bytes that the page reads as text": {
      ...sockets([
        "sendUTF(JSON.stringify(envelope))",
        "send(Buffer.from(JSON.stringify(envelope)))",
      ]),
      ...page([
        "(event) => receive(JSON.parse(event.data))",
        "async (event) => receive(JSON.parse(await event.data.text()))",
      ]),
    },
    "a chat of changes and commands": new URL(
      "../../04-likes-dislikes/proofs/chat-of-changes",
      import.meta.url,
    ),
    "a chat of totals and routes, in CommonJS": new URL(
      "../../04-likes-dislikes/proofs/chat-of-totals",
      import.meta.url,
    ),
  },
} satisfies Catalogue;
