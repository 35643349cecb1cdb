import { once } from "node:events";
import { createServer, get, type RequestListener } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { FrameReader, writeFrame } from "../../shared/wire/frames.ts";
import { Inspector } from "../../shared/wire/inspector/inspector.ts";
import type { View } from "../../shared/wire/inspector/protocol.ts";
import { dial, eventually, head, listenOn } from "./raw-wire.ts";

export const VISIT = { "Sec-Fetch-Mode": "navigate" };

/** An inspector in front of `handler`. With no handler, the server is down. */
export async function inspect(handler?: RequestListener) {
  const target = handler && (await listenOn(createServer(handler)));
  const inspector = new Inspector(() => target);
  const peer = { address: "127.0.0.1" };
  // A test must not open its port to the network, so it says where each connection came from.
  const from = (own) => (req, other) =>
    own(Object.defineProperty(req.socket, "remoteAddress", { value: peer.address }) && req, other);
  const { ownRequest, ownUpgrade } = inspector.entrance;
  const own = { ownRequest: from(ownRequest), ownUpgrade: from(ownUpgrade) };
  const port = await inspector.wire.listen({ ...inspector.entrance, ...own });
  onTestFinished(() => inspector.wire.close());

  async function ask(path: string, headers = {}) {
    const options = { host: "127.0.0.1", port, path, agent: false };
    const [reply] = await once(
      get({ ...options, headers: { Host: "localhost", ...headers } }),
      "response",
    );
    const bytes = await buffer(reply);
    return { status: reply.statusCode, headers: reply.headers, bytes, text: `${bytes}` };
  }

  async function socketTo(path: string, more = {}) {
    const headers = { Host: "localhost", Origin: "http://localhost", ...more };
    const upgrade = { Connection: "Upgrade", Upgrade: "websocket", "Sec-WebSocket-Version": 13 };
    const lines = Object.entries({ ...headers, ...upgrade, "Sec-WebSocket-Key": "a".repeat(24) });
    const end = dial(port);
    end.send(head(`GET ${path} HTTP/1.1`, ...lines.map((line) => line.join(": "))));
    await eventually(() => expect(end.unread).toContain("\r\n\r\n"));
    const frames = () =>
      new FrameReader().add(Buffer.from(end.unread.replace(/^.*?\r\n\r\n/s, ""), "latin1"));
    const last = () => eventually(() => frames().at(-1).payload);
    return { end, status: Number(end.unread.split(" ")[1]), frames, last };
  }

  const feed = `/_wire/traffic?${/data-key="(.+?)"/.exec((await ask("/_wire")).text)[1]}`;
  async function watch() {
    const socket = await socketTo(feed);
    const view = (): View => JSON.parse(`${socket.frames().at(-1).payload}`);
    const tell = (order: unknown) => socket.end.send(writeFrame(JSON.stringify(order), true));
    const shows = (part: object) => eventually(() => expect(view()).toMatchObject(part));
    return { ...socket, view, tell, shows };
  }
  return { inspector, port, peer, feed, ask, socketTo, watch };
}
