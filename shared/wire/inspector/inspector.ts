import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { connection } from "websocket";
import { jsonIn } from "../../chat/socket-server.ts";
import { type Entrance, Wire, type WireOptions } from "../wire.ts";
import { foreignSiteOf, isFromThisMachine, isSameOrigin, isVisit } from "./access.ts";
import { send, sendCompanion, sendInspector } from "./assets.ts";
import { Faults } from "./faults.ts";
import { History } from "./history.ts";
import { takeTag } from "./lanes.ts";
import { OpenPages } from "./open-pages.ts";
import { acceptSocket } from "./own-socket.ts";
import { type Command, type Fault, STALE, type View } from "./protocol.ts";
import { Switches } from "./switches.ts";

const OWN_PATH = /^\/_(wire|step)(\/[^?]*)?(?=\?|$)/;
const LOOK_EVERY_MS = 100;
/** A page may send an error with its stack. The inspector sends only short commands. */
const MOST_BYTES = { page: 64 * 1024, inspector: 1024 };
const LOCAL_ONLY =
  "This page opens only in a browser tab on the computer that runs the step, at localhost.\n";
const NO_OTHER_SITES = "This step answers only pages on this computer, at localhost.\n";

/** What is at /_step. It is asked only by those whom the inspector would let in. */
export interface Guide {
  send(res: ServerResponse, path: string, key: string): Promise<void>;
  join(socket: connection): void;
}

/** A wire for use by hand: it reloads open pages, and shows its traffic at /_wire. */
export class Inspector {
  readonly wire: Wire;
  readonly entrance: Entrance;
  readonly faults = new Faults();
  /** Asked about each request from a site that is not on this machine. */
  admits = (_site: string): boolean => false;
  guide?: Guide;
  #history = new History();
  #pages = new OpenPages(this.faults);
  #switches: Switches;
  #key = randomUUID();
  #watchers = 0;
  #started = false;

  constructor(target: WireOptions["target"]) {
    const onEvent: WireOptions["onEvent"] = (event) => {
      this.#history.add(event);
      this.#switches.notice(event);
    };
    this.wire = new Wire({ target, historyLimit: 0, onEvent });
    this.#switches = new Switches(this.wire, this.#history);
    this.entrance = {
      lane: (req) => this.#pages.arrived(req),
      ownRequest: (req, res) => this.#ownRequest(req, res),
      ownUpgrade: (req, socket) => this.#ownUpgrade(req, socket),
      unreachable: (req, res) => this.#pages.serverIsDown(req, res),
      unanswered: (req, res, onPurpose) => this.#pages.unanswered(req, res, onPurpose),
      amend: (req, reply) => this.#pages.amend(req, reply),
    };
  }

  serverChanged(): void {
    if (this.#started) this.#history.note("The server restarts, and each page loads again.");
    this.#started = true;
    this.wire.cut();
    this.#pages.reload();
  }

  /** One more port to the same server, for this computer alone. A page there has another origin. */
  openSidePort(homePort: number): Promise<number> {
    this.#pages.homePort = homePort;
    return this.wire.listen(this.entrance);
  }

  /** For another program, whose traffic is a story of its own. */
  beginAnew(): void {
    this.#history.clear();
    this.#started = false;
  }

  showFault(fault: Fault): void {
    this.faults.add(fault);
    this.#pages.tellAll();
  }

  #isRefused(req: IncomingMessage): boolean {
    const site = foreignSiteOf(req);
    return site !== undefined && !this.admits(site);
  }

  #ownRequest(req: IncomingMessage, res: ServerResponse): boolean {
    if (this.#isRefused(req)) {
      send(res, 403, "text/plain", NO_OTHER_SITES);
      return true;
    }
    const [own, name, path = "/"] = OWN_PATH.exec(req.url ?? "") ?? [];
    if (!own) return false;
    const failed = (error: Error) => send(res, 500, "text/plain", `${error.message}\n`);
    const hasKey = req.url === `/_wire?${this.#key}`;
    if (own === "/_wire/page.js") sendCompanion(res).catch(failed);
    else if (!isFromThisMachine(req) || !(isVisit(req) || hasKey))
      send(res, 403, "text/plain", LOCAL_ONLY);
    else if (name === "step" && this.guide) this.guide.send(res, path, this.#key).catch(failed);
    else if (name === "wire" && path === "/") sendInspector(res, this.#key, hasKey).catch(failed);
    else send(res, 404, "text/plain", "The inspector is at /_wire.\n");
    return true;
  }

  #ownUpgrade(req: IncomingMessage, raw: Socket): boolean {
    const [own] = OWN_PATH.exec(req.url ?? "") ?? [];
    const isRefused = this.#isRefused(req);
    if (!own && !isRefused) return false;
    const isPage = own === "/_wire/page";
    const guide = own === "/_step/news" ? this.guide : undefined;
    const allowed = isPage || ((guide || own === "/_wire/traffic") && isFromThisMachine(req));
    if (isRefused || !allowed || !isSameOrigin(req)) {
      raw.write("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
      raw.destroySoon();
      return true;
    }
    const socket = acceptSocket(req, raw, MOST_BYTES[isPage ? "page" : "inspector"]);
    if (!socket) return true;
    if (isPage) this.#pages.join(socket, takeTag(req), isFromThisMachine(req));
    else if (req.url !== `${own}?${this.#key}`) socket.drop(STALE, "Load the page again.");
    else if (guide) guide.join(socket);
    else this.#watch(socket);
    return true;
  }

  /** Sends the whole view whenever it differs, so a slow page skips views and queues none. */
  #watch(socket: connection): void {
    let [sent, selectedId] = ["", 0];
    const look = (): void => {
      if (socket.socket.writableLength > 0) return;
      const view: View = {
        ...this.#history.show(this.#pages.lanes),
        switches: this.#switches.states(),
        selected: this.#history.eventOf(selectedId),
      };
      const text = JSON.stringify(view);
      if (text !== sent) socket.sendUTF(text);
      sent = text;
    };
    const timer = setInterval(look, LOOK_EVERY_MS);
    this.#watchers++;
    socket.on("message", (message) => {
      const order = jsonIn(message);
      if (!isCommand(order)) return socket.drop(1003, "That is not a command.");
      if (order.command === "select") selectedId = order.id;
      else if (order.command === "clear") this.#history.clear();
      else this.#switches.obey(order);
      look();
    });
    socket.once("close", () => {
      clearInterval(timer);
      // A switch that nobody can see would look like a bug in the learner's code.
      if (--this.#watchers === 0) this.#switches.turnOff();
    });
    look();
  }
}

const isCommand = (json: unknown): json is Command => typeof Object(json).command === "string";
