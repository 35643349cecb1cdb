import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The solution's pages send by POST, and the lesson asks for no command over the socket.": [
    'sockets.ts: without if (envelope.command === "send-message") return addMessage(envelope.message)?.reason;',
    'sockets.ts: if (envelope.command !== "send-message") return addMessage(envelope.message)?.reason;',
    'sockets.ts: if (envelope.message === "send-message") return addMessage(envelope.message)?.reason;',
    'sockets.ts: if (envelope.command === "send-message") void (addMessage(envelope.message)?.reason);',
    'sockets.ts: if (envelope.command === "send-message") return addMessage(envelope.command)?.reason;',
    'sockets.ts: without if (envelope.command === "react") return addReaction(envelope)?.reason;',
    'sockets.ts: if (envelope.command !== "react") return addReaction(envelope)?.reason;',
    'sockets.ts: if (envelope.message === "react") return addReaction(envelope)?.reason;',
    'sockets.ts: if (envelope.command === "react") void (addReaction(envelope)?.reason);',
  ],
  "The later guards still refuse every object that has a bad id or reaction.": [
    "store.ts: if (!isJsonObject(input) || !isText(input.reaction)) {",
  ],
  "A function that returns nothing gives undefined too.": ["store.ts: void (undefined);"],
  "The server never sends counts before their message.": [
    "view.ts: without if (!row) return;",
    "view.ts: without return;",
  ],
  "You may show or hide a 0.": [
    'view.ts: row.likes.textContent = likes >= 0 ? `${likes}` : "";',
    'view.ts: row.dislikes.textContent = dislikes >= 0 ? `${dislikes}` : "";',
  ],
  "The next case shows an empty warning, and totals that come again after a drop change nothing.": [
    "websocket.ts: without break;",
  ],
} satisfies Harmless;
