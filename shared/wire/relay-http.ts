import {
  Agent,
  type ClientRequest,
  type IncomingMessage,
  type OutgoingMessage,
  request,
  type ServerResponse,
} from "node:http";
import type { Socket } from "node:net";
import type { Transform } from "node:stream";
import { buffer } from "node:stream/consumers";
import type { Crossing } from "./crossing.ts";
import { BODY_LIMIT, headOf, pairsOf, type WireEvent } from "./events.ts";
import { setRawHead } from "./node-internals.ts";

// Each connection from a page gets one connection to the server, as it would with no relay.
const agents = new WeakMap<Socket, Agent>();

function agentFor(socket: Socket): Agent {
  const known = agents.get(socket);
  if (known) return known;
  const agent = new Agent({ keepAlive: true, noDelay: true });
  agents.set(socket, agent);
  socket.once("close", () => agent.destroy());
  return agent;
}

/** Node adds these to a message that lacks them, unless they have been removed. */
function addNoHeaders(message: OutgoingMessage): void {
  for (const name of ["Connection", "Content-Length", "Transfer-Encoding"])
    message.removeHeader(name);
}

function repeatRequest(req: IncomingMessage, port: number): ClientRequest {
  const { method, url, httpVersion, rawHeaders, socket } = req;
  const agent = agentFor(socket);
  const upstream = request({ host: "127.0.0.1", port, method, agent, setHost: false });
  addNoHeaders(upstream);
  setRawHead(upstream, `${method} ${url} HTTP/${httpVersion}`, rawHeaders);
  return upstream;
}

function passBody(from: IncomingMessage, to: OutgoingMessage, through?: Transform): void {
  from.once("end", () => to.addTrailers(pairsOf(from.rawTrailers)));
  (through ? from.pipe(through) : from).pipe(to);
  // Headers that came alone go on alone. Otherwise they leave with the first of the body.
  // `flushHeaders` would send them as UTF-8, and so change a byte such as that of ë.
  setImmediate(() => to.writableEnded || to.destroyed || to.write("", "latin1"));
}

/** Passes one request to the server, and its response back, as the rules allow. */
export async function relayHttp(
  req: IncomingMessage,
  res: ServerResponse,
  crossing: Crossing,
): Promise<void> {
  const { method, url: path, rawHeaders: headers, socket } = req;
  const asked = crossing.event("request", "to-server", {
    headers,
    bytes: headOf(`${method} ${path} HTTP/${req.httpVersion}`, headers).length,
  });
  res.once("close", () => {
    if (!res.writableFinished) crossing.closed("to-server");
  });
  const decision = await crossing.decide(asked);
  const port = decision.fail ? undefined : await crossing.target();
  if (!socket.writable || res.headersSent) return;
  if (port === undefined) {
    crossing.record(asked, "failed");
    if (decision.fail || !crossing.unreachable(req, res)) crossing.hangUp();
    return;
  }

  const upstream = repeatRequest(req, port);
  let answered = false;
  const broken = (): void => {
    crossing.closed("to-page");
    crossing.hangUp();
  };
  // A server may refuse a large body and hang up before it has read it all. Its reply still counts.
  upstream.on("error", () => (answered ? req.resume() : broken()));
  upstream.on("continue", () => res.writeContinue());
  upstream.once("response", (reply) => {
    answered = true;
    reply.on("error", broken);
    // A server may also reply early and read on. Node then no longer says when there is room.
    const line = reply.socket;
    const drained = (): boolean => upstream.emit("drain");
    line.on("drain", drained);
    upstream.once("close", () => {
      line.off("drain", drained);
      req.resume();
    });
    relayResponse(reply, res, crossing).catch(broken);
  });
  crossing.record(asked, "passed");
  recordBody(req, asked, crossing);
  passBody(req, upstream);
}

async function relayResponse(
  reply: IncomingMessage,
  res: ServerResponse,
  crossing: Crossing,
): Promise<void> {
  const { statusCode: status = 0, statusMessage, rawHeaders: headers } = reply;
  const answer = crossing.event("response", "to-page", {
    status,
    headers,
    bytes: headOf(`HTTP/1.1 ${status} ${statusMessage}`, headers).length,
  });
  const { fail, rewrite } = await crossing.decide(answer);
  if (!res.req.socket.writable || res.headersSent) return;
  crossing.record(answer, fail ? "failed" : "passed");
  if (fail) return crossing.hangUp();

  res.sendDate = false;
  recordBody(reply, answer, crossing);
  const hasBody = answer.method !== "HEAD" && status !== 204 && status !== 304;
  const amended = hasBody ? crossing.amend(res.req, reply) : undefined;
  if (!amended) addNoHeaders(res);
  if (rewrite && hasBody) {
    const body = rewrite((await buffer(reply)).toString());
    const resized = headers.map((text, i) =>
      i % 2 && /^content-length$/i.test(headers[i - 1]) ? `${Buffer.byteLength(body)}` : text,
    );
    answer.body = body.slice(0, BODY_LIMIT);
    res.writeHead(status, statusMessage, resized).end(body);
    return;
  }
  res.writeHead(status, statusMessage, amended?.headers ?? headers);
  passBody(reply, res, amended?.body);
}

function recordBody(message: IncomingMessage, event: WireEvent, crossing: Crossing): void {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let size = 0;
  message.on("data", (chunk: Buffer) => {
    const room = Math.max(0, BODY_LIMIT - size);
    event.body += decoder.decode(chunk.subarray(0, room), { stream: true });
    event.bytes += chunk.length;
    size += chunk.length;
    crossing.grew(event);
  });
}
