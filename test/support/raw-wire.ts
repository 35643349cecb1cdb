// A wire with bare TCP on both sides, so that a test sees every byte that each end sees.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { expect, onTestFinished, vi } from "vitest";
import { Wire } from "../../shared/wire/wire.ts";

export function eventually<T>(check: () => T): Promise<T> {
  return vi.waitFor(check, { timeout: 20_000, interval: 5 });
}

/** An HTTP message's first line and headers. */
export function head(...lines: string[]): string {
  return `${lines.join("\r\n")}\r\n\r\n`;
}

/** One end of a connection. Its text is Latin-1, so a character is a byte. */
export class End {
  unread = "";

  constructor(readonly socket: Socket) {
    socket.setNoDelay().on("error", () => {});
    socket.on("data", (chunk) => {
      this.unread += chunk.toString("latin1");
    });
    onTestFinished(() => void socket.destroy());
  }

  send(data: string | Buffer): void {
    this.socket.write(data, "latin1");
  }

  /** Asserts that exactly these bytes arrive next. */
  async gets(data: string | Buffer): Promise<void> {
    const text = typeof data === "string" ? data : data.toString("latin1");
    await eventually(() => expect(this.unread.length).toBeGreaterThanOrEqual(text.length));
    if (text.length < 2000) expect(this.unread.slice(0, text.length)).toBe(text);
    else expect(this.unread.startsWith(text), "the bytes are the same").toBe(true);
    this.unread = this.unread.slice(text.length);
  }

  /** Asserts that the other side stops sending, with nothing more. */
  async getsEnd(): Promise<void> {
    await eventually(() => expect(this.socket.readableEnded || this.socket.destroyed).toBe(true));
    expect(this.unread).toBe("");
  }
}

export function dial(port: number): End {
  return new End(connect({ host: "127.0.0.1", port, allowHalfOpen: true }));
}

/** Starts a server for one test, and gives its port. */
export async function listenOn(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** A port on which nothing listens. */
export async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listenOn(server);
  await once(server.close(), "close");
  return port;
}

export const HANDSHAKE = head(
  "GET /a?b HTTP/1.1",
  "hOst: x",
  "Upgrade: websocket",
  "connection: Upgrade",
);
export const ACCEPTED = head("HTTP/1.1 101 Fine", "upgrade: websocket", "CONNECTION:Upgrade");

export async function rawWire(historyLimit?: number) {
  const arrived: End[] = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => arrived.push(new End(socket)));
  const target = await listenOn(server);
  const wire = new Wire({ target: () => target, historyLimit });
  const port = await wire.listen({ lane: "page" });
  onTestFinished(() => wire.close());

  /** The server's end of the next connection that reaches it. */
  async function accept(): Promise<End> {
    await eventually(() => expect(arrived).not.toHaveLength(0));
    return arrived.shift();
  }

  /** Sends `bytes` on a new connection, and asserts that they arrive unchanged. */
  async function ask(bytes: string | Buffer, through = port) {
    const page = dial(through);
    page.send(bytes);
    const server = await accept();
    await server.gets(bytes);
    return { page, server };
  }

  async function openSocket(through = port) {
    const ends = await ask(HANDSHAKE, through);
    await passes(ends.server, ends.page, ACCEPTED);
    return ends;
  }

  const story = () => wire.events.map(({ fate, kind, body }) => `${fate} ${kind} ${body}`.trim());
  return { wire, port, arrived, accept, ask, openSocket, story };
}

export async function passes(from: End, to: End, bytes: string | Buffer): Promise<void> {
  from.send(bytes);
  await to.gets(bytes);
}
