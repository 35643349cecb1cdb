// Each folder here is a correct app in a shape of its own. This is what its review must say.
import type { Found, Transport } from "../../shared/checker/review/result.ts";

export const APPS = import.meta.dirname;

export interface Expected {
  found: Found;
  steps: number[];
  /** Each id once, however many pages earn it. */
  advice: string[];
}

function serving(server: string, pages: Record<string, Transport>): Found {
  return {
    servers: [server],
    pages: Object.entries(pages).map(([page, transport]) => ({ page, transport, server })),
  };
}

export const CORRECT: Record<string, Expected> = {
  // A landing page, an address chosen by location.hostname, both transports, and reactions.
  typical: {
    found: serving("backend/server.js", {
      "frontend/polling.html": "polling",
      "frontend/websocket.html": "websocket",
    }),
    steps: [2, 3, 4],
    advice: ["no-length-limit", "no-reconnect", "short-polling", "stale-cursor"],
  },
  // A deployed address, an inline script, no form, and Enter to send.
  deployed: {
    found: serving("Backend/app.js", { "Frontend/index.html": "polling" }),
    steps: [2],
    advice: ["deployed-address", "no-length-limit", "short-polling", "since-ignored"],
  },
  // CommonJS, a server that serves its page, XMLHttpRequest, a form's encoding, and no pause.
  "no-names": {
    found: serving("index.js", { "public/index.html": "polling" }),
    steps: [2],
    advice: ["hot-retry", "no-length-limit", "same-name", "stale-cursor"],
  },
  // The socket's server has no POST route, no envelope and a JSON file. Its page uses prompt().
  "two-servers": {
    found: {
      servers: ["polling/server/index.js", "sockets/server/index.js"],
      pages: [
        ...serving("polling/server/index.js", { "polling/client/index.html": "polling" }).pages,
        ...serving("sockets/server/index.js", { "sockets/client/index.html": "websocket" }).pages,
      ],
    },
    steps: [2, 3],
    advice: [
      "failed-send-loses-text",
      "no-envelope",
      "no-length-limit",
      "no-reconnect",
      "short-polling",
      "stale-cursor",
    ],
  },
  // Two chats on one page, Express 4, ws, and `action` in the envelope.
  "side-by-side": {
    found: {
      servers: ["server.js"],
      pages: [
        { page: "static/index.html", transport: "polling", server: "server.js" },
        { page: "static/index.html", transport: "websocket", server: "server.js" },
      ],
    },
    steps: [2, 3],
    advice: ["no-length-limit", "no-reconnect", "short-polling", "stale-cursor"],
  },
  // A client from a CDN, a join screen that a class hides, and hearts with bare counts.
  "socket-io": {
    found: serving("server/main.js", { "web/index.html": "websocket" }),
    steps: [3, 4],
    advice: ["no-length-limit"],
  },
  // A select for the name, spans as buttons, and both counts in one element.
  "event-stream": {
    found: serving("api/api.js", { "site/club.html": "event-stream" }),
    steps: [3, 4],
    advice: ["no-length-limit"],
  },
  // Vite, TSX, controlled inputs and import.meta.env.
  react: {
    found: serving("backend/src/index.ts", { "frontend/index.html": "websocket" }),
    steps: [3],
    advice: ["no-length-limit", "no-reconnect"],
  },
  // A subprotocol, a deployed socket, and a name box that hides after the first send.
  "connect-button": {
    found: serving("back-end/socket-server.js", { "front-end/index.html": "websocket" }),
    steps: [3],
    advice: ["deployed-address", "no-length-limit", "no-reconnect"],
  },
  // Both versions of the exercise.
  middleware: {
    found: { servers: ["built-in.js", "custom.js"], pages: [] },
    steps: [6, 7],
    advice: ["no-size-limit", "parser-on-every-request", "reply-is-html", "stack-trace-page"],
  },
};
