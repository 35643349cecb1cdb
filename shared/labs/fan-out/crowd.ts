// Thousands of clients in one process. They only count frames, so that the server is the slow part.
import { connect, type Socket } from "node:net";
import { Cannot } from "../../checker/cannot.ts";
import { writeFrame } from "../../wire/frames.ts";

export const MESSAGE_BYTES = 200;
const PING = 0x89;
const PONG = Buffer.from([0x8a, 0x80, 0, 0, 0, 0]);
const PATIENCE_MS = 8000;
const AT_ONCE = 100;
const readBuffer = Buffer.allocUnsafe(64 * 1024);

/** How to talk to one kind of server. */
export interface Dialect {
  path: string;
  /** Part of the frame that says that a client is in the room. */
  joined: string;
  /** The reply to a frame that is not a message, if it needs one. */
  answer?(frame: string): string | undefined;
  /** The one frame that asks for these messages to be sent to the room. */
  publish(messages: { user: string; message: string }[]): string;
}

export class Crowd {
  /** For each message that a client has received: milliseconds since it was published. */
  delays: number[] = [];
  #sockets: Socket[] = [];
  #publishedAt = 0;
  #awaited = 0;
  #onAllReceived = (): void => {};
  #onFailure = (_error: Error): void => {};

  constructor(
    readonly port: number,
    readonly dialect: Dialect,
  ) {}

  async grow(size: number): Promise<void> {
    while (this.#sockets.length < size) {
      const length = Math.min(AT_ONCE, size - this.#sockets.length);
      await this.#patiently(Promise.all(Array.from({ length }, () => this.#join())));
    }
  }

  /** The first client publishes, and this waits until every client has every message. */
  burst(length: number): Promise<unknown> {
    const message = { user: "Ana", message: "x".repeat(MESSAGE_BYTES) };
    const frame = writeFrame(this.dialect.publish(Array(length).fill(message)), true);
    this.#awaited += length * this.#sockets.length;
    this.#publishedAt = performance.now();
    this.#sockets[0].write(frame);
    return this.#patiently(
      new Promise<void>((resolve) => {
        this.#onAllReceived = resolve;
      }),
    );
  }

  close(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  #patiently(work: Promise<unknown>): Promise<unknown> {
    let timer: NodeJS.Timeout;
    return new Promise((resolve, reject) => {
      this.#onFailure = reject;
      const late = (): void => reject(new Cannot("Some clients did not get what was sent."));
      timer = setTimeout(late, PATIENCE_MS);
      work.then(resolve);
    }).finally(() => clearTimeout(timer));
  }

  #join(): Promise<void> {
    return new Promise((resolve) => {
      let isUpgraded = false;
      let rest: Buffer | undefined;
      const onOther = (first: number, text: string): void => {
        if (text.includes(this.dialect.joined)) resolve();
        const answer = this.dialect.answer?.(text);
        if (first === PING) socket.write(PONG);
        else if (answer) socket.write(writeFrame(answer, true));
      };
      const callback = (length: number): boolean => {
        const fresh = readBuffer.subarray(0, length);
        const bytes = rest ? Buffer.concat([rest, fresh]) : fresh;
        let used = 0;
        if (!isUpgraded && bytes.includes("\r\n\r\n")) {
          [isUpgraded, used] = [true, bytes.indexOf("\r\n\r\n") + 4];
        }
        if (isUpgraded) used = this.#readFrames(bytes, used, onOther);
        rest = used < bytes.length ? Buffer.from(bytes.subarray(used)) : undefined;
        return true;
      };
      const to = { host: "127.0.0.1", port: this.port, noDelay: true };
      const socket = connect({ ...to, onread: { buffer: readBuffer, callback } });
      socket.on("error", (error) => this.#onFailure(new Cannot(`A client failed: ${error}`)));
      socket.write(
        `GET ${this.dialect.path} HTTP/1.1\r\nHost: 127.0.0.1:${this.port}\r\n` +
          "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n" +
          `Sec-WebSocket-Key: ${Buffer.alloc(16).toString("base64")}\r\n\r\n`,
      );
      this.#sockets.push(socket);
    });
  }

  /** Gives the place where the first frame that is not whole begins. */
  #readFrames(bytes: Buffer, from: number, onOther: (first: number, text: string) => void): number {
    const delay = performance.now() - this.#publishedAt;
    let at = from;
    while (at + 2 <= bytes.length) {
      const start = at + (bytes[at + 1] === 126 ? 4 : 2);
      if (start > bytes.length) break;
      const end = start + (start - at === 4 ? bytes.readUInt16BE(at + 2) : bytes[at + 1]);
      if (end > bytes.length) break;
      // No other frame of these servers is as long as a message.
      if (end - start < MESSAGE_BYTES) onOther(bytes[at], bytes.toString("utf8", start, end));
      else {
        this.delays.push(delay);
        if (--this.#awaited === 0) this.#onAllReceived();
      }
      at = end;
    }
    return at;
  }
}
