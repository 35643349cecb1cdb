import type { Server } from "node:http";
import { type connection as Connection, server as WebSocketServer } from "websocket";
import { MAX_BODY_BYTES } from "./limits.ts";

/** A page that has left this much unread is cut off. It catches up when it connects again. */
export const MAX_UNREAD_BYTES = 8 * 1024 * 1024;

/** Step 1's `new WebSocketServer(…)`, with the guards that a server open to strangers needs. */
export function createSocketServer(httpServer: Server): WebSocketServer {
  return socketServerWithoutUnreadLimit(httpServer).on("connect", limitUnread);
}

/** For part two, which has a limit of its own that allows for a long history. */
export function socketServerWithoutUnreadLimit(httpServer: Server): WebSocketServer {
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
  webSocketServer.on("connect", (connection) => connection.socket.on("error", ignore));
  return webSocketServer;
}

/** The package would keep everything for a page that has stopped reading. */
function limitUnread(connection: Connection): void {
  const sendUTF = connection.sendUTF.bind(connection);
  connection.sendUTF = (data, done) => {
    if (connection.socket.writableLength > MAX_UNREAD_BYTES) connection.socket.destroy();
    else sendUTF(data, done);
  };
}

function ignore(): void {}
