import type { Response } from "express";
import type { connection as WebSocketConnection } from "websocket";
import type { CallTools, Requests } from "../calls/call.ts";
import type { JsonObject } from "../json.ts";

/** Who makes a call. A socket has one for all its life, and each HTTP request has its own. */
export interface Caller {
  transport: "http" | "socket" | "job";
  /** What limits are counted against: one socket, or all the HTTP requests from one address. */
  id: string;
  address: string;
  /** Who has signed in. A guest has none. */
  accountId?: string;
  connection?: Connection;
  response?: Response;
}

/** What a connection needs of the service. */
interface Owner {
  tools: CallTools;
  maxUnreadBytes: number;
  deliver(connections: Iterable<Connection>, frame: object): void;
  audiences: { remove(connection: Connection, room: string): void };
}

/** One open socket. There can be thousands, so it holds little, and has no timer. */
export class Connection {
  readonly webSocket: WebSocketConnection;
  readonly caller: Caller;
  /** The rooms whose news it has asked for. Change it only through `service.audiences`. */
  readonly rooms = new Map<string, symbol>();
  /** The server's own calls to this page, from the first one on. */
  requests: Requests | undefined;
  /** From step 11, some frames wait for a check of rights. This settles when those have gone on. */
  checked = Promise.resolve();
  #service: Owner;
  #largestUnread = 0;

  constructor(service: Owner, webSocket: WebSocketConnection, caller: Caller) {
    this.#service = service;
    this.webSocket = webSocket;
    this.caller = caller;
    caller.connection = this;
  }

  get isOpen(): boolean {
    return this.webSocket.connected && !this.webSocket.socket.destroyed;
  }

  /** Sends one frame of JSON. */
  send(frame: object): void {
    this.#service.deliver([this], frame);
  }

  /** Calls a method of the page, and gives its result. */
  call(method: string, params: JsonObject = {}): Promise<unknown> {
    this.requests ??= this.#service.tools.createRequests((request) => this.send(request));
    if (!this.isOpen) this.requests.close();
    return this.requests.call(method, params);
  }

  /** Calls a method of the page, and wants no reply. */
  notify(method: string, params: JsonObject = {}): void {
    this.send({ jsonrpc: "2.0", method, params });
  }

  /**
   * Ask this before each write. It cuts off a page that has left too much unread. The largest
   * write does not count, or a long history would cut off a page that is busy reading it.
   */
  mayWrite(bytes: number): boolean {
    if (!this.isOpen) return false;
    const unread = this.webSocket.socket.writableLength;
    if (unread - this.#largestUnread > this.#service.maxUnreadBytes) {
      this.cut();
      return false;
    }
    this.#largestUnread = unread === 0 ? bytes : Math.max(bytes, this.#largestUnread);
    return true;
  }

  /** Writes whole frames that are already encoded. */
  write(bytes: Buffer): void {
    if (this.mayWrite(bytes.length)) this.webSocket.socket.write(bytes);
  }

  /** Settles when what was written has left this process, or the socket has closed. */
  async drained(): Promise<void> {
    const { socket } = this.webSocket;
    await this.checked;
    // A `deliver` that gathers frames writes them at the end of this turn.
    await new Promise((resolve) => setImmediate(resolve));
    if (!socket.writableNeedDrain) return;
    await new Promise<void>((resolve) => {
      const done = (): void => {
        socket.off("drain", done).off("close", done);
        resolve();
      };
      socket.on("drain", done).on("close", done);
    });
  }

  /** Says goodbye, after the frames that were sent before. */
  close(code: number, reason: string): void {
    for (const room of this.rooms.keys()) this.#service.audiences.remove(this, room);
    // The second wait is for a reply that is sent later in this turn, as the one to sign-out is.
    setImmediate(async () => {
      await this.checked;
      setImmediate(() => this.webSocket.close(code, reason));
    });
  }

  /** Ends it at once, and frees all that was waiting to be read. */
  cut(): void {
    this.webSocket.socket.destroy();
  }
}

/** The plain way to send one frame to many. Step 10 replaces it with a fast one. */
export function deliverOneByOne(connections: Iterable<Connection>, frame: object): void {
  for (const connection of connections) {
    const text = JSON.stringify(frame);
    if (connection.mayWrite(Buffer.byteLength(text))) connection.webSocket.sendUTF(text);
  }
}
