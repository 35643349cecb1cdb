import type { IncomingMessage } from "node:http";
import { connect, type Socket } from "node:net";
import type { Crossing } from "./crossing.ts";
import { BODY_LIMIT, type Direction, headOf, type WireEvent } from "./events.ts";
import { type Frame, FrameReader, rewriteFrame } from "./frames.ts";

/** A frame larger than this breaks its connection, since the relay keeps a frame whole. */
const FRAME_LIMIT = 32 * 1024 * 1024;
/** With this much waiting to be passed on, the relay stops reading from the sender. */
const BACKLOG_LIMIT = 1024 * 1024;

/** Passes a WebSocket's handshake and frames in both directions, as the rules allow. */
export async function relaySocket(
  req: IncomingMessage,
  page: Socket,
  crossing: Crossing,
): Promise<void> {
  const head = headOf(`${req.method} ${req.url} HTTP/${req.httpVersion}`, req.rawHeaders);
  const asked = crossing.event("request", "to-server", {
    headers: req.rawHeaders,
    bytes: head.length,
  });
  const leftEarly = (): void => {
    crossing.closed("to-server");
    page.destroy();
  };
  page.once("end", leftEarly);
  const decision = await crossing.decide(asked);
  const port = decision.fail ? undefined : await crossing.target();
  if (page.off("end", leftEarly).destroyed) return;
  crossing.record(asked, port === undefined ? "failed" : "passed");
  if (port === undefined) return void page.destroy();

  const server = connect({ host: "127.0.0.1", port, noDelay: true, allowHalfOpen: true });
  server.on("error", () => {});
  server.write(head);
  page.once("close", () => page.readableEnded || server.destroy());
  pump(page, server, "to-server", crossing);
  pump(server, page, "to-page", crossing);
}

function pump(from: Socket, to: Socket, direction: Direction, crossing: Crossing): void {
  let expecting: "response" | "frames" | "body" = direction === "to-page" ? "response" : "frames";
  let unread = Buffer.alloc(0);
  const reader = new FrameReader();
  let finished = false;
  let queue = Promise.resolve();
  let backlog = 0;
  const flow = (): void => {
    if (backlog + to.writableLength > BACKLOG_LIMIT) from.pause();
    else from.resume();
  };

  function forward(raw: Buffer, event?: WireEvent, frame?: Frame): void {
    const deciding = event && crossing.decide(event);
    backlog += raw.length;
    queue = queue.then(async () => {
      const { fail, rewrite } = (await deciding) ?? {};
      backlog -= raw.length;
      if (!to.writable) return flow();
      let bytes = raw;
      if (rewrite && event && frame?.type === "text") {
        bytes = rewriteFrame(frame, (text) => {
          const rewritten = rewrite(text);
          event.body = rewritten.slice(0, BODY_LIMIT);
          return rewritten;
        });
      }
      if (event) crossing.record(event, fail ? "failed" : "passed");
      if (fail) for (const socket of [from, to]) socket.destroy();
      else to.write(bytes);
      flow();
    });
  }

  function readResponse(): void {
    const end = unread.indexOf("\r\n\r\n");
    if (end === -1) return;
    const [firstLine, ...lines] = unread.toString("latin1", 0, end).split("\r\n");
    const status = Number(firstLine.split(" ")[1]);
    const headers = lines.flatMap((line) => /^([^:]*):\s*(.*)$/.exec(line)?.slice(1) ?? []);
    const bytes = end + 4;
    const event = crossing.event("response", direction, { status, headers, bytes });
    forward(unread.subarray(0, bytes), event);
    unread = unread.subarray(bytes);
    expecting = status === 101 ? "frames" : "body";
  }

  function readFrames(): void {
    for (const frame of reader.add(unread)) {
      const { raw, type, payload } = frame;
      const body =
        type === "close" && payload.length >= 2
          ? `${payload.readUInt16BE()} ${payload.subarray(2)}`.trim()
          : payload.toString("utf8", 0, BODY_LIMIT);
      const event = crossing.event("frame", direction, {
        frameType: type,
        body,
        bytes: raw.length,
      });
      forward(raw, event, frame);
    }
    if (reader.awaited > FRAME_LIMIT) from.destroy();
  }

  from.on("data", (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    if (expecting === "response") readResponse();
    if (expecting === "frames") readFrames();
    if (expecting === "body") forward(unread);
    if (expecting !== "response") unread = Buffer.alloc(0);
    flow();
  });
  to.on("drain", flow);
  const finish = (): void => {
    if (finished) return;
    finished = true;
    const rest = Buffer.concat([unread, reader.rest()]);
    if (from.readableEnded && rest.length > 0) forward(rest);
    queue = queue.then(() => {
      crossing.closed(direction);
      if (from.readableEnded) to.end();
      else to.destroy();
    });
  };
  from.once("end", finish).once("close", finish);
}
