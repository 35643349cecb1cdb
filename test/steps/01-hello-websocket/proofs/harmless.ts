import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The lesson asks for this option only on a computer where another app has left an odd cookie.": [
    "server.ts: const webSocketServer = new WebSocketServer({ httpServer: server, parseCookies: true });",
  ],
} satisfies Harmless;
