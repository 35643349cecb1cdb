import type { Server } from "node:http";
import { type Message, server as WebSocketServer } from "websocket";
import { MAX_BODY_BYTES } from "./limits.ts";
import { limitUnread } from "./unread-limit.ts";

/** Step 1's `new WebSocketServer(…)`, with the guards that a server open to strangers needs. */
export function createSocketServer(httpServer: Server): WebSocketServer {
  limitUnread(httpServer);
  // A reset during the handshake is an "error" event, and one that nobody hears ends the process.
  httpServer.on("upgrade", (_request, socket) => socket.on("error", ignore));

  const webSocketServer = new WebSocketServer({
    httpServer,
    // An odd cookie from any other app on the same host would get the handshake refused.
    parseCookies: false,
    // One message can be many frames, so both need a limit. Past it the socket closes with 1009.
    maxReceivedFrameSize: MAX_BODY_BYTES,
    maxReceivedMessageSize: MAX_BODY_BYTES,
  });
  // Accepting takes the listener above away, a moment before the package adds its own.
  return webSocketServer.on("connect", (connection) => connection.socket.on("error", ignore));
}

/** Undefined for a frame that is binary, or not JSON. */
export function jsonIn(frame: Message): unknown {
  try {
    return frame.type === "utf8" ? JSON.parse(frame.utf8Data) : undefined;
  } catch {
    return undefined;
  }
}

function ignore(): void {}
