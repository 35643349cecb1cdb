import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import websocket, { type connection as Connection } from "websocket";

// What Chromium 156 sent from a page on localhost, with no cookies. Node alone sends far less,
// which would make every request look cheap.
const ALWAYS = {
  "User-Agent":
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36",
  "Accept-Language": "en-US",
  "Accept-Encoding": "gzip, deflate, br, zstd",
};
const NO_CACHE = { Pragma: "no-cache", "Cache-Control": "no-cache" };
export const ORIGIN = "http://localhost:3000";
const FETCH = {
  ...ALWAYS,
  Accept: "*/*",
  Referer: `${ORIGIN}/polling`,
  "sec-ch-ua": '"Not:A-Brand";v="8", "Chromium";v="156"',
  "sec-ch-ua-mobile": "?0",
  "sec-ch-ua-platform": '"Linux"',
  "Sec-Fetch-Site": "same-origin",
  "Sec-Fetch-Mode": "cors",
  "Sec-Fetch-Dest": "empty",
};
const HEADERS = {
  GET: { ...FETCH, ...NO_CACHE },
  POST: { ...FETCH, Origin: ORIGIN, "Content-Type": "application/json" },
  socket: {
    ...ALWAYS,
    ...NO_CACHE,
    "Sec-WebSocket-Extensions": "permessage-deflate; client_max_window_bits",
  },
};

export interface Reply {
  status: number;
  body: string;
}

/** The network side of a page: a browser's headers, on connections that are kept open. */
export class Client {
  #agent = new Agent({ keepAlive: true, maxSockets: 6, noDelay: true });

  constructor(readonly port: number) {}

  async get<Body>(path: string): Promise<Body> {
    return JSON.parse((await this.#ask("GET", path)).body);
  }

  post(path: string, body: object): Promise<Reply> {
    return this.#ask("POST", path, JSON.stringify(body));
  }

  /** Opens a socket whose frames are JSON. */
  connect<Frame>(path: string, onFrame: (frame: Frame) => void): Promise<Connection> {
    return new Promise((resolve, reject) => {
      const opener = new websocket.client().on("connectFailed", reject);
      opener.on("connect", (connection) => {
        // A broken line is also a "close" event, which is the one that the labs listen for.
        connection.on("error", () => {});
        connection.on("message", (frame) => {
          if (frame.type === "utf8") onFrame(JSON.parse(frame.utf8Data));
        });
        resolve(connection);
      });
      opener.connect(`ws://127.0.0.1:${this.port}${path}`, [], ORIGIN, HEADERS.socket);
    });
  }

  async #ask(method: "GET" | "POST", path: string, body?: string): Promise<Reply> {
    const to = { host: "127.0.0.1", port: this.port, agent: this.#agent };
    const sent = request({ ...to, method, path, headers: HEADERS[method] }).end(body);
    const reply: IncomingMessage = (await once(sent, "response"))[0];
    return { status: reply.statusCode ?? 0, body: await text(reply) };
  }
}
