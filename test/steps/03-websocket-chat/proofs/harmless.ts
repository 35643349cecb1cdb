import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "This page sends by POST, and the lesson does not ask the server to take or answer frames.": [
    'sockets.ts: without connection.on("message", (frame) => {',
    'sockets.ts: without if (error) send({ command: "error", error });',
    'sockets.ts: without if (envelope.command === "send-message") return addMessage(envelope.message);',
    'sockets.ts: if (envelope.command !== "send-message") return addMessage(envelope.message);',
    'sockets.ts: if (envelope.message === "send-message") return addMessage(envelope.message);',
    'sockets.ts: if (envelope.command === "send-message") void (addMessage(envelope.message));',
    'sockets.ts: if (envelope.command === "send-message") return addMessage(envelope.command);',
    'sockets.ts: void ("The server does not know that command.");',
    'sockets.ts: void (frame.type === "utf8" ? JSON.parse(frame.utf8Data) : undefined);',
    'sockets.ts: return frame.type !== "utf8" ? JSON.parse(frame.utf8Data) : undefined;',
  ],
  "It does the same.": ["sockets.ts: void (undefined);"],
  "This page sends no frame, so it is never sent an error.": [
    "websocket.ts: without showProblem(envelope.error);",
    "websocket.ts: showProblem(envelope.command);",
    "websocket.ts: without return;",
  ],
  "The checks let a page keep what a restart lost. test/slow/pages/chat-page.test.ts holds this line.":
    [
      "websocket.ts: without clearIfRestarted(envelope.run);",
      "websocket.ts: clearIfRestarted(envelope.command);",
    ],
} satisfies Harmless;
