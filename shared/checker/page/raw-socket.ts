import { request } from "node:http";
import type { Socket } from "node:net";
import { headerOf, type WireEvent } from "../../wire/events.ts";
import { writeFrame } from "../../wire/frames.ts";
import type { App } from "../run/app.ts";

/** A WebSocket with no page behind it, which sends whatever the check likes. */
export interface RawSocket {
  /** The server's answer to the handshake: 101 if it accepted, undefined if it gave none. */
  status?: number;
  send(data: string | Buffer): Promise<void>;
  /** The text frames that have arrived. */
  received(): string[];
  /** True once the server has closed it, or begun to. */
  closed(): boolean;
  close(): Promise<void>;
}

/** Opens a socket at `/`, or just as the page did whose handshake is `like`. */
export async function openSocket(
  app: App,
  lane: string,
  like?: Pick<WireEvent, "url" | "headers">,
  moreHeaders: Record<string, string> = {},
): Promise<RawSocket> {
  const protocol = like && headerOf(like, "sec-websocket-protocol");
  const { origin } = app.subject.pages.websocket;
  const handshake = request({
    host: "127.0.0.1",
    port: await app.addLane(lane),
    path: like?.url ?? "/",
    agent: false,
    headers: {
      Host: (like && headerOf(like, "host")) ?? new URL(origin).host,
      Origin: origin,
      Connection: "Upgrade",
      Upgrade: "websocket",
      "Sec-WebSocket-Version": "13",
      "Sec-WebSocket-Key": Buffer.from("a fixed test key").toString("base64"),
      ...(protocol && { "Sec-WebSocket-Protocol": protocol }),
      ...moreHeaders,
    },
  });
  let socket: Socket | undefined;
  let sawClose = false;
  const answer = await app.outcome(
    new Promise<number | undefined>((resolve, reject) => {
      handshake.on("response", (reply) => resolve(reply.resume().statusCode));
      handshake.on("upgrade", (_reply, upgraded) => {
        socket = upgraded
          .on("error", () => {})
          .on("data", (bytes) => {
            sawClose ||= bytes[0] === 0x88;
          });
        resolve(101);
      });
      handshake.on("error", reject).end();
    }),
  );
  const isText = (event: WireEvent) => event.direction === "to-page" && event.frameType === "text";
  return {
    status: answer?.status === "fulfilled" ? answer.value : undefined,
    async send(data) {
      socket?.write(writeFrame(data, true));
      await app.settle();
    },
    received: () => app.wire.events.filter((e) => e.lane === lane && isText(e)).map((e) => e.body),
    closed: () => !socket || socket.readableEnded || socket.destroyed || sawClose,
    async close() {
      socket?.destroy();
      await app.settle();
    },
  };
}
