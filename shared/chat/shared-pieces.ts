// Pages that join a long chat are each sent nearly the same history. What a page has not read yet
// stays in the server's memory. So a long write is cut into pieces, and equal pieces are kept once.
import { createHash } from "node:crypto";
import type { Writable } from "node:stream";

/** A shorter write is not worth the work. */
export const LONG_WRITE_BYTES = 1024 * 1024;
const [SHORTEST_PIECE, LONGEST_PIECE] = [4096, 65_535];

/** The pieces that some socket has yet to read, by their hash. */
const unread = new Map<string, { piece: Buffer; writes: number }>();

interface Options {
  /** Gives the bytes to write in front of a piece. */
  headOf?(length: number, isFirst: boolean, isLast: boolean): Buffer;
  done?(error?: Error): void;
}

/** Like `socket.write(bytes)`: all of it is queued at once, so nothing can come in between. */
export function writeShared(socket: Writable, bytes: Buffer, { headOf, done }: Options = {}): void {
  socket.cork();
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = endOfPiece(bytes, start);
    const [part, isLast] = [bytes.subarray(start, end), end === bytes.length];
    if (headOf) socket.write(headOf(part.length, start === 0, isLast));
    writePiece(socket, part, isLast ? done : undefined);
  }
  socket.uncork();
}

function writePiece(socket: Writable, part: Buffer, done: Options["done"]): void {
  const hash = createHash("sha256").update(part).digest("base64");
  // A part that is not copied would keep the whole in memory.
  const shared = unread.get(hash) ?? { piece: Buffer.from(part), writes: 0 };
  unread.set(hash, shared);
  shared.writes++;
  // Node also calls this if the socket closes first.
  socket.write(shared.piece, (error) => {
    if (--shared.writes === 0) unread.delete(hash);
    done?.(error ?? undefined);
  });
}

/**
 * The last 32 bytes choose where a piece ends, and not their place (a "rolling hash"). So after a
 * like or a longer cursor, only the piece that holds it differs.
 */
function endOfPiece(bytes: Buffer, start: number): number {
  const limit = Math.min(start + LONGEST_PIECE, bytes.length);
  for (let at = start + SHORTEST_PIECE, hash = 0; at < limit; at++) {
    hash = ((hash << 1) + Math.imul(bytes[at], 0x9e3779b1)) | 0;
    if (hash >>> 20 === 0) return at;
  }
  return limit;
}
