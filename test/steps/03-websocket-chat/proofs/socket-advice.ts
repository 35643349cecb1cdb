// What a reviewer would say of the socket chat. The wrong programs are edits of step 3's solution.
import type { WrongPrograms } from "../../../support/edits.ts";
import { HISTORY, page, sendBySocket, server, sockets, WHEN_OPEN } from "./socket-edits.ts";

export const socketAdvice = {
  "no-reconnect": [
    page(["setTimeout(connect, 2000);", ""]),
    page(
      ["setTimeout(connect, 2000);", "if (opened) setTimeout(connect, 2000);"],
      ['() => showConnection("connected")', '() => (opened = true, showConnection("connected"))'],
      ["  const socket =", "let opened = false;\nconst socket ="],
    ),
  ],
  "reconnect-gap": [sockets([HISTORY, `if (!since) ${HISTORY}`])],
  "reconnect-duplicates": [page(["cursor = envelope.cursor;", ""])],
  "refusal-wipes-cursor": [
    sendBySocket(WHEN_OPEN, ["(envelope.error);\n      return;", "(envelope.error);"]),
  ],
  "root-not-newest": [server(['redirect("/websocket")', 'redirect("/polling")'])],
  "sockets-multiply": [
    page(["setTimeout(connect, 2000)", "setInterval(connect, 2000)"]),
    page([
      '  socket.addEventListener("close"',
      'socket.onerror = () => setTimeout(connect, 2000);\nsocket.addEventListener("close"',
    ]),
  ],
  "listener-added-again": [
    page(
      ["\nsendOnSubmit();", ""],
      ["function connect(): void {", "function connect(): void { sendOnSubmit();"],
    ),
  ],
  "old-socket-used": [sendBySocket(`window.sendFrame ?? (${WHEN_OPEN})`)],
  "socket-never-forgotten": [sockets(['connection.on("close", stopListening);', ""])],
} satisfies WrongPrograms;
