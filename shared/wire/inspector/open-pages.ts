import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { connection } from "websocket";
import { jsonIn } from "../../chat/socket-server.ts";
import type { Amendment } from "../crossing.ts";
import { headOf } from "../events.ts";
import { addCompanion } from "./add-companion.ts";
import { send, sendNoAnswer } from "./assets.ts";
import type { Faults } from "./faults.ts";
import { isPageLoad, Lanes } from "./lanes.ts";
import type { News } from "./protocol.ts";

/** Express's own page for an error that nothing handled. It holds a stack. */
const isExpressError = ({ statusCode, headers }: IncomingMessage): boolean =>
  statusCode === 500 && headers["content-security-policy"] === "default-src 'none'";

/** Marks a page that is not the learner's, so that a fault may take its place. */
const asStandIn = (tag: string): string => tag.replace(" data-load", " data-stand-in$&");

/**
 * The learner's pages in browsers. Each is told the version of the code when it asks for its
 * markup, and reloads when its socket tells it another. So a save in between is not missed.
 */
export class OpenPages {
  readonly lanes = new Lanes();
  /** The port that a learner knows, and may have written into a page that opens at another. */
  homePort = 0;
  #version = randomUUID();
  /** Each open page, as the function that tells it the news. */
  #open = new Set<() => void>();
  #loads = new WeakMap<IncomingMessage, { load: string; tag: string }>();

  constructor(private readonly faults: Faults) {}

  /** Call this for each request as it arrives. Gives the id under which to record it. */
  arrived(req: IncomingMessage): string {
    const load = this.lanes.sourceOf(req);
    // To reload the answer to a form would send the form again.
    if (req.method === "GET" && isPageLoad({ headers: req.rawHeaders })) {
      const isAway = this.homePort > 0 && req.socket.localPort !== this.homePort;
      const home = isAway ? ` data-home="${this.homePort}"` : "";
      const data = `data-load="${load}" data-version="${this.#version}"${home}`;
      this.#loads.set(req, { load, tag: `<script src="/_wire/page.js" ${data}></script>` });
      this.faults.loading(load, req.url ?? "/");
    }
    return load;
  }

  amend(req: IncomingMessage, reply: IncomingMessage): Amendment | undefined {
    const page = this.#loads.get(req);
    const { location } = reply.headers;
    if (page && location) this.lanes.redirected(page.load, location);
    if (!page) return undefined;
    const tag = isExpressError(reply) ? asStandIn(page.tag) : page.tag;
    const amendment = addCompanion(reply, tag, req.headers.host);
    if (amendment) this.faults.keepPage(page.load, amendment.body);
    return amendment;
  }

  serverIsDown(req: IncomingMessage, res: ServerResponse): true {
    const page = this.#loads.get(req);
    if (page) sendNoAnswer(res, "Your server is not running", asStandIn(page.tag));
    else send(res, 502, "text/plain", "Your server is not running. The terminal says why.\n");
    return true;
  }

  unanswered(req: IncomingMessage, res: ServerResponse, onPurpose: boolean): boolean {
    const page = this.#loads.get(req);
    if (page) sendNoAnswer(res, "Your server did not answer", asStandIn(page.tag));
    else if (onPurpose && req.headers["user-agent"]?.startsWith("Mozilla/")) {
      // When a used connection breaks with no reply at all, a browser quietly sends the request
      // again, and the page never learns of it. It must treat two lengths as a network error.
      req.socket.write(headOf("HTTP/1.1 502 Cut", ["Content-Length", "0", "Content-Length", "1"]));
      req.socket.destroySoon();
    } else return false;
    return true;
  }

  /** A fault quotes the learner's code, so only a page that `isLocal` is told of one. */
  join(socket: connection, tag: string, isLocal: boolean): void {
    const [left, [, load]] = [this.lanes.opened(tag), tag.split(".")];
    const send = (news: Omit<News, "version">): void =>
      socket.sendUTF(JSON.stringify({ version: this.#version, ...(isLocal && news) }));
    const tell = (): void => send({ fault: this.faults.ofServer(load) });
    this.#open.add(tell);
    socket.on("message", (message) => {
      if (isLocal) send({ fault: this.faults.ofPage(load, jsonIn(message)), isOwn: true });
    });
    socket.once("close", () => {
      this.#open.delete(tell);
      left();
    });
    tell();
  }

  tellAll(): void {
    for (const tell of this.#open) tell();
  }

  reload(): void {
    this.#version = randomUUID();
    this.faults.clear();
    this.tellAll();
  }
}
