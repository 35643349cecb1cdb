import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { Amendment, Crossing } from "./crossing.ts";
import type { Direction, WireEvent } from "./events.ts";
import { relayHttp } from "./relay-http.ts";
import { relaySocket } from "./relay-socket.ts";
import { Rules } from "./rules.ts";

export interface WireOptions {
  /**
   * The port on 127.0.0.1 of the server for the `Host` that was asked for, or undefined while it is
   * down. Traffic waits for a promise.
   */
  target(asked: {
    host?: string;
    lane: string;
    socket: boolean;
  }): number | undefined | Promise<number | undefined>;
  /** How many of the latest events `events` keeps. The default is 1,000. */
  historyLimit?: number;
  /** Called when an event is recorded, and again each time its body grows. */
  onEvent?(event: WireEvent): void;
}

export interface Entrance {
  /** Whose traffic this is: one name for the whole port, or a name for each request. */
  lane: string | ((req: IncomingMessage) => string);
  port?: number;
  host?: string;
  /** Each of these returns true if it dealt with the request itself. */
  ownRequest?(req: IncomingMessage, res: ServerResponse): boolean;
  ownUpgrade?(req: IncomingMessage, socket: Socket): boolean;
  unreachable?(req: IncomingMessage, res: ServerResponse): boolean;
  /** The connection is about to be broken, and no reply has begun. `onPurpose`: by a rule or a cut. */
  unanswered?(req: IncomingMessage, res: ServerResponse, onPurpose: boolean): boolean;
  /** Changes a reply after it is recorded: other headers, and a stream that its body goes through. */
  amend?(req: IncomingMessage, reply: IncomingMessage): Amendment | undefined;
}

/** A relay between pages and a server. It records what crosses, and changes only what it is told to. */
export class Wire extends Rules {
  readonly events: WireEvent[] = [];
  #options: WireOptions;
  #entrances: Server[] = [];
  #sockets = new Set<Socket>();
  /** The exchanges that are not over, each with the way to break it. */
  #open = new Set<{ lane: string; cut(): void }>();
  #exchanges = 0;

  constructor(options: WireOptions) {
    super();
    this.#options = options;
  }

  /** Opens a port for pages to use in place of the server's, and gives its number. */
  async listen(entrance: Entrance): Promise<number> {
    const onRequest = (req: IncomingMessage, res: ServerResponse): void => {
      if (entrance.ownRequest?.(req, res)) return;
      relayHttp(req, res, this.#crossing(entrance, req, res)).catch(() => req.socket.destroy());
    };
    const server = createServer({ requestTimeout: 0, requireHostHeader: false }, onRequest);
    // Node would answer an `Expect` header itself, in the server's place.
    server.on("checkContinue", onRequest).on("checkExpectation", onRequest);
    server.keepAliveTimeout = 0;
    server.on("upgrade", (req: IncomingMessage, socket: Socket, head: Buffer) => {
      socket.on("error", () => {});
      if (head.length > 0) socket.unshift(head);
      if (entrance.ownUpgrade?.(req, socket)) return;
      relaySocket(req, socket, this.#crossing(entrance, req, socket)).catch(() => socket.destroy());
    });
    server.on("connection", (socket) => {
      this.#sockets.add(socket);
      socket.once("close", () => this.#sockets.delete(socket));
    });
    await once(server.listen(entrance.port ?? 0, entrance.host ?? "127.0.0.1"), "listening");
    this.#entrances.push(server);
    return (server.address() as AddressInfo).port;
  }

  /** Breaks every open socket and unanswered request, or those of one lane. */
  cut(lane?: string): void {
    for (const exchange of this.#open)
      if ((lane ?? exchange.lane) === exchange.lane) exchange.cut();
  }

  async close(): Promise<void> {
    const closing = this.#entrances.splice(0).map((server) => once(server.close(), "close"));
    for (const socket of this.#sockets) socket.destroy();
    await Promise.all(closing);
  }

  #crossing(entrance: Entrance, req: IncomingMessage, lifetime: Socket | ServerResponse): Crossing {
    const lane = typeof entrance.lane === "string" ? entrance.lane : entrance.lane(req);
    const { method = "GET", url = "/" } = req;
    const exchange = ++this.#exchanges;
    const socket = lifetime === req.socket;
    let [ended, failed, hungUp] = [false, false, false];

    const event: Crossing["event"] = (kind, direction, more) => ({
      exchange,
      lane,
      kind,
      direction,
      socket,
      method,
      url,
      headers: [],
      body: "",
      bytes: 0,
      fate: "passed",
      at: Date.now(),
      ...more,
    });
    const record: Crossing["record"] = (recorded, fate) => {
      Object.assign(recorded, { fate, at: Date.now() });
      if (fate === "failed") [ended, failed] = [true, true];
      if (this.events.push(recorded) > (this.#options.historyLimit ?? 1000)) this.events.shift();
      this.#options.onEvent?.(recorded);
    };
    const end = (direction: Direction, fate: WireEvent["fate"]): void => {
      if (!ended) record(event("close", direction, {}), fate);
      ended = true;
    };
    const hangUp = (): void => {
      if (hungUp) return;
      hungUp = true;
      const canReply = "headersSent" in lifetime && !lifetime.headersSent;
      if (!(canReply && entrance.unanswered?.(req, lifetime, failed))) req.socket.destroy();
    };
    const cut = (): void => {
      end("to-page", "failed");
      hangUp();
    };
    const open = { lane, cut };
    this.#open.add(open);
    lifetime.once("close", () => this.#open.delete(open));

    return {
      target: () => this.#options.target({ host: req.headers.host, lane, socket }),
      event,
      record,
      decide: (held) => this.decide(held, () => record({ ...held }, "held")),
      grew: (grown) => this.#options.onEvent?.(grown),
      closed: (direction) => end(direction, "passed"),
      hangUp,
      unreachable: entrance.unreachable ?? (() => false),
      amend: entrance.amend ?? (() => undefined),
    };
  }
}
