// What a page has not read yet waits in the server's memory, and Node sets no limit on that.
import type { Server } from "node:http";
import { Socket } from "node:net";

/** For all the readers of one server together, by socket and by HTTP. */
export const MAX_UNREAD_BYTES = 128 * 1024 * 1024;
/** To add it all up after every write would slow a broadcast down. */
const COUNT_EVERY_BYTES = 1024 * 1024;

/** Past the limit, cuts off those who have read nothing for the longest time, until the rest fit. */
export function limitUnread(server: Server): void {
  /** Who has something unread, and how far they had come at the last count. The worst is first. */
  const behind = new Map<Socket, number | undefined>();
  let uncounted = 0;

  function moveToEnd(socket: Socket, progress?: number): void {
    behind.delete(socket);
    behind.set(socket, progress);
  }

  function count(): void {
    uncounted = 0;
    let unread = 0;
    for (const [socket, progress] of [...behind]) {
      unread += socket.writableLength;
      if (socket.writableLength === 0) behind.delete(socket);
      else if (progressOf(socket) !== progress) moveToEnd(socket, progressOf(socket));
    }
    for (const worst of behind.keys()) {
      if (unread <= MAX_UNREAD_BYTES) return;
      unread -= worst.writableLength;
      behind.delete(worst);
      worst.destroy();
    }
  }

  function write(this: Socket, ...args: unknown[]): boolean {
    const before = this.writableLength;
    const hasRoom = Reflect.apply(Socket.prototype.write, this, args);
    if (this.writableLength <= before) return hasRoom;
    if (before === 0) moveToEnd(this);
    uncounted += this.writableLength - before;
    if (uncounted >= COUNT_EVERY_BYTES) count();
    return hasRoom;
  }

  function forget(this: Socket): void {
    behind.delete(this);
  }

  server.on("connection", (socket) => Object.assign(socket, { write }).on("close", forget));
}

/**
 * Changes whenever the page reads. `writableLength` does not, until all of a long write has gone.
 * Node's own socket timeout looks at the same number.
 */
function progressOf(socket: Socket): number {
  return Object(socket)._handle?.writeQueueSize ?? 0;
}
