// The way in by socket. Each frame becomes a call, or is the reply to one of the server's own.
import type { Message as Frame, request as UpgradeRequest } from "websocket";
import { CallError, isTemporary } from "../calls/call-error.ts";
import { answer, isReply, refusal } from "../calls/json-rpc.ts";
import { isJsonObject, type JsonObject } from "../json.ts";
import { createSocketServer, jsonIn } from "../socket-server.ts";
import { Connection } from "./connection.ts";
import type { ServiceCore } from "./core.ts";
import { invalid } from "./params.ts";

/** With this many `command` frames waiting for their turn, the socket is not read for a while. */
const MAX_WAITING_COMMANDS = 100;

export function acceptSockets(service: ServiceCore): void {
  const sockets = createSocketServer(service.server);
  // The package's pings keep a proxy from closing a quiet socket, but they set a timer for every
  // frame that arrives. Step 9's heartbeat takes their place, and also finds the dead sockets.
  const pings = { keepalive: !service.hasHeartbeat, dropConnectionOnKeepaliveTimeout: false };
  Object.assign(sockets.config ?? {}, pings);
  sockets.on("request", (request) => void accept(service, request));
}

async function accept(service: ServiceCore, request: UpgradeRequest): Promise<void> {
  let connection: Connection;
  try {
    const caller = await service.admit(request.httpRequest);
    if (request.socket.destroyed) return;
    connection = new Connection(service, request.accept(), caller);
  } catch (thrown) {
    const error = CallError.from(thrown);
    if (request.socket.writable) request.reject(error.status, error.code);
    request.socket.destroySoon();
    return;
  }
  const query = new URLSearchParams(request.resourceURL.search ?? "");
  // The package keeps the handshake for as long as the socket lives, and nothing reads it again.
  Object.assign(request, { httpRequest: undefined, resourceURL: undefined });
  serve(service, connection, { room: query.get("room"), since: query.get("since") });
}

function serve(service: ServiceCore, connection: Connection, firstJoin: JsonObject): void {
  const { webSocket, caller } = connection;
  service.connections.add(connection);
  webSocket.on("close", () => {
    service.connections.delete(connection);
    for (const room of connection.rooms.keys()) service.audiences.remove(connection, room);
    connection.requests?.close();
    for (const hook of service.hooks.close) hook(connection);
  });
  for (const hook of service.hooks.open) hook(connection);

  // A `command` frame has no id, so its order is all that it has. Each waits for the one before.
  let turn: Promise<unknown> = service
    .call({ method: "join", params: firstJoin, caller })
    .catch((thrown) => {
      const error = CallError.from(thrown);
      // A page takes an error frame for a refusal, and leaves the room. After a close it comes back.
      if (isTemporary(error) || error.code === "internal") connection.close(1013, error.code);
      else connection.send({ command: "error", error: error.message });
    });
  let waiting = 0;
  let speaksRpc = false;

  webSocket.on("message", (data) => {
    const frame = jsonIn(data);
    if (isRpc(frame, data, speaksRpc)) {
      speaksRpc = true;
      void obeyRpc(service, connection, frame);
      return;
    }
    speaksRpc = false;
    if (++waiting === MAX_WAITING_COMMANDS) webSocket.socket.pause();
    turn = turn.then(async () => {
      await obeyCommand(service, connection, frame);
      if (waiting-- === MAX_WAITING_COMMANDS) webSocket.socket.resume();
    });
  });
}

/** A frame that is neither kind is refused in the kind that its sender seems to speak. */
function isRpc(frame: unknown, data: Frame, speaksRpc: boolean): boolean {
  if (isJsonObject(frame) && "command" in frame) return false;
  return speaksRpc || (data.type === "utf8" && /^\s*\[|"jsonrpc"|"method"/.test(data.utf8Data));
}

async function obeyCommand(service: ServiceCore, connection: Connection, frame: unknown) {
  try {
    if (!isJsonObject(frame)) throw invalid("A frame must be a JSON object, sent as text.");
    const method = frame.command;
    if (method !== "send-message" && method !== "react") {
      throw invalid("The server does not know that command.");
    }
    const params = method === "react" ? frame : frame.message;
    const { caller } = connection;
    await service.call({ method, params: isJsonObject(params) ? params : {}, caller });
  } catch (thrown) {
    connection.send({ command: "error", error: CallError.from(thrown).message });
  }
}

async function obeyRpc(
  service: ServiceCore,
  connection: Connection,
  frame: unknown,
): Promise<void> {
  if (frame === undefined) {
    connection.send(refusal(new CallError("parse-error", "A frame must be JSON, sent as text.")));
  } else if (isReply(frame)) {
    connection.requests?.receive(frame);
  } else {
    const reply = await answer(frame, (method, given) => {
      const params = Array.isArray(given) ? byName(service, method, given) : given;
      return service.call({ method, params, caller: connection.caller });
    });
    if (reply) connection.send(reply);
  }
}

/** Params in a list come in the order of the method's rules. */
function byName(service: ServiceCore, method: string, values: unknown[]): JsonObject {
  const names = Object.keys(service.methods.get(method)?.rules ?? {});
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}
