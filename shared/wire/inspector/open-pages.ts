import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { connection } from "websocket";
import type { Amendment } from "../crossing.ts";
import { headOf } from "../events.ts";
import { addCompanion } from "./add-companion.ts";
import { send, sendNoAnswer } from "./assets.ts";
import { isPageLoad, Lanes } from "./lanes.ts";

/**
 * The learner's pages in browsers. Each is told the version of the code when it asks for its
 * markup, and reloads when its socket tells it another. So a save in between is not missed.
 */
export class OpenPages {
  readonly lanes = new Lanes();
  #version = randomUUID();
  #sockets = new Set<connection>();
  #loads = new WeakMap<IncomingMessage, { load: string; tag: string }>();

  /** Call this for each request as it arrives. Gives the id under which to record it. */
  arrived(req: IncomingMessage): string {
    const load = this.lanes.sourceOf(req);
    // To reload the answer to a form would send the form again.
    if (req.method === "GET" && isPageLoad({ headers: req.rawHeaders })) {
      const data = `data-load="${load}" data-version="${this.#version}"`;
      this.#loads.set(req, { load, tag: `<script src="/_wire/page.js" ${data}></script>` });
    }
    return load;
  }

  amend(req: IncomingMessage, reply: IncomingMessage): Amendment | undefined {
    const page = this.#loads.get(req);
    const { location } = reply.headers;
    if (page && location) this.lanes.redirected(page.load, location);
    return page && addCompanion(reply, page.tag, req.headers.host);
  }

  serverIsDown(req: IncomingMessage, res: ServerResponse): true {
    const page = this.#loads.get(req);
    if (page) sendNoAnswer(res, "Your server is not running", page.tag);
    else send(res, 502, "text/plain", "Your server is not running. The terminal says why.\n");
    return true;
  }

  unanswered(req: IncomingMessage, res: ServerResponse, onPurpose: boolean): boolean {
    const page = this.#loads.get(req);
    if (page) sendNoAnswer(res, "Your server did not answer", page.tag);
    else if (onPurpose && req.headers["user-agent"]?.startsWith("Mozilla/")) {
      // When a used connection breaks with no reply at all, a browser quietly sends the request
      // again, and the page never learns of it. It must treat two lengths as a network error.
      req.socket.write(headOf("HTTP/1.1 502 Cut", ["Content-Length", "0", "Content-Length", "1"]));
      req.socket.destroySoon();
    } else return false;
    return true;
  }

  join(socket: connection, tag: string): void {
    const left = this.lanes.opened(tag);
    this.#sockets.add(socket);
    socket.once("close", () => {
      this.#sockets.delete(socket);
      left();
    });
    socket.sendUTF(this.#version);
  }

  reload(): void {
    this.#version = randomUUID();
    for (const socket of this.#sockets) socket.sendUTF(this.#version);
  }
}
