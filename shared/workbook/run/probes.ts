// Watches Express and the websocket package from inside the running server, to see what HTTP
// cannot show. Nothing here changes what they do.
import type { EventEmitter } from "node:events";
import { type Server, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import type { Message } from "esbuild";
import type { NextFunction, Request, Response } from "express";
import { describeThrown } from "./child.ts";

/** What the program has added to `req` and `res.locals`, by name, as JSON. */
export type Additions = Record<string, string>;

/** One request's way through the middlewares. */
export interface Trace {
  /** Each function that Express called, in order, with what it changed. */
  layers: { name: string; changed: string[]; afterReply: boolean }[];
  added: Additions;
  /** True if body-parser, which is behind `express.json`, parsed the JSON. */
  parsedByLibrary: boolean;
  /** True if something still listens for a body that has already been read to its end. */
  waitsForBody: boolean;
}

export interface Observations {
  traces: Trace[];
  /** What was thrown in a handler, or passed to `next`. `isLatest`: in the latest request. */
  errors: { message: string; stack: string; buildErrors?: Message[]; isLatest: boolean }[];
  postRoutes: string[];
  mountPaths: string[];
  socketServers: { port: number | null; listensFor: string[] }[];
  /** The names of the spied-on functions that were called, in order. */
  calls: string[];
  /** How many replies and frames were written for a client that had already left. */
  repliesToNobody: number;
}

type Method = (...args: never[]) => unknown;
type Patchable = Record<string, Method | undefined>;
interface Layer {
  name: string;
  route?: unknown;
  handle: Method & { stack?: unknown };
}
interface Visit {
  req: Request;
  known: Set<string>;
  steps: { name: string; before: Additions; afterReply: boolean }[];
  parsedByLibrary: boolean;
}

const require = createRequire(import.meta.url);
const probed = new Set<string>();
const EXPRESS_OWN = /^(_|route$|params$|next$|length$|baseUrl$)/;
const databaseClients = new Set<EventEmitter & { readyForQuery?: boolean }>();
let seen = nothingSeen();

function nothingSeen() {
  return {
    visits: new Map<Request, Visit>(),
    errors: new Map<unknown, Request>(),
    routes: [] as { path: unknown; methods: Record<string, boolean> }[],
    mountPaths: [] as string[],
    socketServers: [] as (EventEmitter & { config?: { httpServer: Server[] } })[],
    calls: [] as string[],
    repliesToNobody: 0,
  };
}

export function forget(): void {
  seen = nothingSeen();
}

/** Calls `watch` before each call of whichever of the named methods `owner` has. */
function before<This, Args extends unknown[]>(
  owner: Patchable,
  names: string[],
  watch: (self: This, ...args: Args) => void,
): void {
  for (const name of names) {
    const original = owner[name];
    if (!original) continue;
    owner[name] = function (this: This, ...args: unknown[]) {
      watch(this, ...(args as Args));
      return Reflect.apply(original, this, args);
    };
  }
}

function probeNode(): void {
  before(JSON as unknown as Patchable, ["parse"], noteParser);
  before(ServerResponse.prototype as unknown as Patchable, ["end"], (res: ServerResponse) => {
    if (res.destroyed && !res.writableEnded) seen.repliesToNobody++;
  });
}

/** True while PostgreSQL owes the program an answer. */
export const waitsForDatabase = (): boolean =>
  [...databaseClients].some((client) => !client.readyForQuery);

/** Starts to watch the copies of the packages that this program uses. True if any is new. */
export function probe(packages: Record<string, string>): boolean {
  const known = probed.size;
  if (!probed.has("node")) probeNode();
  probed.add("node");
  for (const [name, path] of Object.entries(packages)) {
    if (probed.has(path)) continue;
    probed.add(path);
    if (name === "express") probeExpress(require(path));
    if (name === "pg") {
      // Its ES module only passes on what this file has.
      before(createRequire(path)("pg").Client.prototype, ["connect"], (client: EventEmitter) => {
        databaseClients.add(client.once("end", () => databaseClients.delete(client)));
      });
    }
    if (name === "websocket") {
      before(require(path).server.prototype, ["mount"], (server: EventEmitter) => {
        seen.socketServers.push(server);
      });
      before(require(path).connection.prototype, ["sendUTF"], (self: { connected: boolean }) => {
        if (!self.connected) seen.repliesToNobody++;
      });
    }
  }
  return probed.size > known;
}

// The second name of each pair is Express 4's.
function probeExpress(express: typeof import("express")): void {
  const sample = express.Router();
  const route = Object.getPrototypeOf(sample.route("/"));
  const layer = Object.getPrototypeOf(sample.stack[0]);
  const router = "use" in express.Router ? express.Router : express.Router.prototype;
  before(route, ["post", "all"], (self: (typeof seen.routes)[number]) => seen.routes.push(self));
  before(router, ["use"], (_, path) => typeof path === "string" && seen.mountPaths.push(path));
  before(layer, ["handleError", "handle_error"], (_, error, req: Request) =>
    seen.errors.set(error, req),
  );
  before(layer, ["handleRequest", "handle_request"], noteLayer);
  // An error in the last layer meets no other layer. It only reaches the router's own callback.
  const handle: Method = router.handle;
  router.handle = function (this: unknown, req: Request, res: Response, done: NextFunction) {
    const noteError = (error?: unknown): void => {
      if (error) seen.errors.set(error, req);
      done(error);
    };
    return Reflect.apply(handle, this, [req, res, noteError]);
  };
}

function noteLayer(layer: Layer, req: Request, res: Response): void {
  const isPlumbing = /^(query|expressInit|mounted_app)$/.test(layer.name);
  if (layer.route || layer.handle.stack || layer.handle.length > 3 || isPlumbing) return;
  const visit = seen.visits.get(req) ?? {
    req,
    known: new Set(Object.keys(req)),
    steps: [],
    parsedByLibrary: false,
  };
  seen.visits.set(req, visit);
  visit.steps.push({ name: layer.name, before: additions(visit), afterReply: res.headersSent });
}

function noteParser(): void {
  const caller = new Error().stack?.split("\n")[3] ?? "";
  const visit = [...seen.visits.values()].at(-1);
  if (visit && /node_modules[\\/]body-parser/.test(caller)) visit.parsedByLibrary = true;
}

function additions({ req, known }: Visit): Additions {
  const own = Object.entries(req).filter(([key]) => !known.has(key) && !EXPRESS_OWN.test(key));
  const locals = Object.entries(req.res?.locals ?? {});
  return Object.fromEntries([
    ...own.map(([key, value]) => [`req.${key}`, preview(value)]),
    ...locals.map(([key, value]) => [`res.locals.${key}`, preview(value)]),
  ]);
}

function preview(value: unknown): string {
  if (Buffer.isBuffer(value)) return `a Buffer of ${value.length} bytes`;
  try {
    return String(JSON.stringify(value)).slice(0, 200);
  } catch {
    return "an object";
  }
}

/** `original`, but each call is noted under `name`. */
export function spy(name: string, original: unknown): unknown {
  if (typeof original !== "function") return original;
  return (...args: unknown[]) => {
    seen.calls.push(name);
    return original(...args);
  };
}

export function observe(): Observations {
  return {
    traces: [...seen.visits.values()].map(traceOf),
    errors: [...seen.errors].map(([error, req]) => ({
      ...describeThrown(error),
      buildErrors: Object(error).errors,
      isLatest: req === [...seen.visits.keys()].at(-1),
    })),
    postRoutes: seen.routes.flatMap(({ path }) => [path].flat().map(String)),
    mountPaths: seen.mountPaths,
    socketServers: seen.socketServers.map((server) => ({
      port: Object(server.config?.httpServer?.[0]?.address?.()).port ?? null,
      listensFor: server.eventNames().map(String),
    })),
    calls: seen.calls,
    repliesToNobody: seen.repliesToNobody,
  };
}

function traceOf(visit: Visit): Trace {
  const added = additions(visit);
  const layers = visit.steps.map(({ name, before: earlier, afterReply }, i) => {
    const later = visit.steps[i + 1]?.before ?? added;
    const changed = Object.keys(later).filter((key) => later[key] !== earlier[key]);
    return { name, changed, afterReply };
  });
  const { req, parsedByLibrary } = visit;
  const waitsForBody = req.readableEnded && req.listenerCount("data") > 0;
  return { layers, added, parsedByLibrary, waitsForBody };
}
