import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { type connection, server as WebSocketServer } from "websocket";

/** Accepts a WebSocket that ends at the wire itself. A bad handshake is refused, and gives none. */
export function acceptSocket(
  req: IncomingMessage,
  socket: Socket,
  mostBytes: number,
): connection | undefined {
  const server = new WebSocketServer({
    httpServer: [],
    parseCookies: false,
    maxReceivedFrameSize: mostBytes,
    maxReceivedMessageSize: mostBytes,
    fragmentOutgoingMessages: false,
  });
  let accepted: connection | undefined;
  server.once("request", (request) => {
    accepted = request.accept();
  });
  server.handleUpgrade(req, socket);
  // The package removes the socket's error listeners, and a reset would then end the process.
  socket.on("error", () => {});
  return accepted;
}
