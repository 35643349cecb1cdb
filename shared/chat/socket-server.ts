import type { Server } from "node:http";
import { type connection as Connection, server as WebSocketServer } from "websocket";
import { MAX_BODY_BYTES } from "./limits.ts";
import { LONG_WRITE_BYTES, writeShared } from "./shared-pieces.ts";

/** A page that has left this much unread is cut off. It catches up when it connects again. */
export const MAX_UNREAD_BYTES = 8 * 1024 * 1024;

/** Step 1's `new WebSocketServer(…)`, with the guards that a server open to strangers needs. */
export function createSocketServer(httpServer: Server): WebSocketServer {
  return socketServerWithoutUnreadLimit(httpServer).on("connect", limitUnread);
}

/** For part two, which has a limit of its own. */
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
  return webSocketServer.on("connect", shareLongTexts);
}

/** Sends a long text as many frames, as the package would, but from pieces that sockets share. */
function shareLongTexts(connection: Connection): void {
  const sendUTF = connection.sendUTF.bind(connection);
  connection.sendUTF = (data, done) => {
    const text = data.toString();
    if (Buffer.byteLength(text) < LONG_WRITE_BYTES) sendUTF(text, done);
    else writeShared(connection.socket, Buffer.from(text), { headOf: frameHead, done });
  };
}

/** What comes before each part of a text, for a part under 64 KiB (RFC 6455, section 5.2). */
function frameHead(length: number, isFirst: boolean, isLast: boolean): Buffer {
  const kind = (isFirst ? 0x01 : 0) | (isLast ? 0x80 : 0);
  return Buffer.from(length < 126 ? [kind, length] : [kind, 126, length >> 8, length & 0xff]);
}

/**
 * The package would keep everything for a page that has stopped reading. The largest write does
 * not count, or a long history would cut off a page that is busy reading it.
 */
function limitUnread(connection: Connection): void {
  let largest = 0;
  const sendUTF = connection.sendUTF.bind(connection);
  connection.sendUTF = (data, done) => {
    const unread = connection.socket.writableLength;
    if (unread - largest > MAX_UNREAD_BYTES) {
      connection.socket.destroy();
      return;
    }
    sendUTF(data, done);
    const added = connection.socket.writableLength - unread;
    largest = unread === 0 ? added : Math.max(added, largest);
  };
}

function ignore(): void {}
