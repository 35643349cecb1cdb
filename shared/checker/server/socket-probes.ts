// Watches the three packages that give a server its sockets: websocket, ws and Socket.IO.
import type { EventEmitter } from "node:events";
import type { IncomingMessage, Server } from "node:http";
import { createRequire } from "node:module";
import { before } from "./before.ts";
import { noteHandled, noteHandler } from "./handlers.ts";

export interface SocketServer {
  package: "websocket" | "ws" | "socket.io";
  port: number | null;
  /** Its events. That for a new client is `request`, also where the package says `connection`. */
  listensFor: string[];
  /** It made an HTTP server of its own, which answers nothing but handshakes. */
  hasOwnPort: boolean;
}

type Addressed = Pick<Server, "address">;
type WsServer = EventEmitter & Addressed & { options: { noServer: boolean; port: unknown } };
type IoServer = { httpServer?: Addressed; sockets: EventEmitter };

const servers = new Map<object, () => SocketServer>();
let framesToNobody = 0;

export function forgetSockets(): void {
  servers.clear();
  framesToNobody = 0;
}

export const socketServers = (): SocketServer[] => [...servers.values()].map((look) => look());
export const sentToNobody = (): number => framesToNobody;

const portOf = (server?: Addressed): number | null => Object(server?.address?.()).port ?? null;

const eventsOf = (server: EventEmitter): string[] =>
  server.eventNames().map((name) => String(name).replace(/^connect(ion)?$/, "request"));

/** `path` is the file that the program imports. An ES module only passes on its CommonJS twin. */
export function probeSockets(name: string, path: string): void {
  const require = createRequire(path);
  if (name === "websocket") probeWebsocket(require(path));
  if (name === "ws") probeWs(require(name));
  if (name === "socket.io") probeSocketIo(require(name), () => require("./socket"));
}

function watchMessages(prototype: object): void {
  before(prototype, ["on", "addListener"], (self: object, event: unknown) => {
    if (event === "message") noteHandler(self, event);
  });
  before(prototype, ["emit"], (self: object, event: unknown) => noteHandled(self, "socket", event));
}

function watchConnections(prototype: object, event: string): void {
  before(prototype, ["on"], (self: object, given: unknown) => {
    if (given !== event) return;
    noteHandler(self, event);
    noteHandled(self, "connection", event);
  });
  // An app may have several, one for each room.
  before(prototype, ["emit"], (self: object, given: unknown) =>
    noteHandled(self, "connection", given),
  );
}

function probeWebsocket({ server, connection }: typeof import("websocket")): void {
  type Mounted = EventEmitter & { config?: { httpServer: Addressed[] } };
  before(server.prototype, ["mount"], (self: Mounted) => {
    servers.set(self, () => ({
      package: "websocket",
      port: portOf(self.config?.httpServer?.[0]),
      listensFor: self.eventNames().map(String),
      hasOwnPort: false,
    }));
  });
  before(connection.prototype, ["sendUTF"], (self: { connected: boolean }) => {
    if (!self.connected) framesToNobody++;
  });
  watchMessages(connection.prototype);
  watchConnections(server.prototype, "request");
}

function probeWs(ws: { prototype: object; Server: { prototype: object }; OPEN: number }): void {
  const note = (self: WsServer, upgradedOn: number | null = null): void => {
    servers.set(self, () => ({
      package: "ws",
      port: self.options.noServer ? upgradedOn : portOf(self),
      listensFor: eventsOf(self),
      hasOwnPort: self.options.port !== null,
    }));
  };
  before(ws.Server.prototype, ["on"], (self: WsServer) => servers.has(self) || note(self));
  // One that is attached to no server shows its port only when it is given a handshake.
  before(ws.Server.prototype, ["handleUpgrade"], (self: WsServer, req: IncomingMessage) => {
    if (servers.has(self) || !self.options.noServer) note(self, req.socket.localPort);
  });
  before(ws.prototype, ["send"], (self: { readyState: number }) => {
    if (self.readyState > ws.OPEN) framesToNobody++;
  });
  watchMessages(ws.prototype);
  watchConnections(ws.Server.prototype, "connection");
}

type Class = { prototype: object };

/** Until version 3.1, its `Socket` is only in a file of its own. */
function probeSocketIo(
  exported: Class & { Server?: Class; Socket?: Class },
  ownFile: () => Class & { Socket?: Class },
): void {
  const io = {
    Server: exported.Server ?? exported,
    Socket: exported.Socket ?? ownFile().Socket ?? ownFile(),
  };
  watchConnections(io.Server.prototype, "connection");
  before(io.Server.prototype, ["attach"], (self: IoServer, target: unknown) => {
    servers.set(self, () => ({
      package: "socket.io",
      port: portOf(self.httpServer),
      listensFor: eventsOf(self.sockets),
      hasOwnPort: /^(number|string)$/.test(typeof target),
    }));
  });
  before(io.Socket.prototype, ["on", "addListener"], (self: object, event: unknown) =>
    noteHandler(self, event),
  );
  before(io.Socket.prototype, ["onevent"], (self: object, { data = [] }: { data?: unknown[] }) => {
    const [event] = data;
    for (const way of ["socket", `socket ${event}`]) noteHandled(self, way, event);
  });
}
