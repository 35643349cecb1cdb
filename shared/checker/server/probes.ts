// Watches Express and the socket packages from inside the running server, to see what HTTP
// cannot show. Nothing here changes what they do.
import type { EventEmitter } from "node:events";
import { ServerResponse } from "node:http";
import { createRequire } from "node:module";
import type { Request, Response } from "express";
import { before, type Method } from "./before.ts";
import { beginCoverage, endCoverage } from "./coverage.ts";
import {
  forgetHandlers,
  type Handler,
  lastHandlers,
  noteHandled,
  noteHandler,
  PARSER,
} from "./handlers.ts";
import { forgetReplies, lastReply, type SentReply, watchReplies } from "./replies.ts";
import { asRouteError, type RouteError, watchErrors } from "./route-errors.ts";
import {
  forgetSockets,
  probeSockets,
  type SocketServer,
  sentToNobody,
  socketServers,
} from "./socket-probes.ts";
import { beginVisit, noteCall, type Trace, traceOf, type Visit } from "./traces.ts";

export interface Observations {
  traces: Trace[];
  /** What was thrown in a handler, or passed to `next`. `isLatest`: in the latest request. */
  errors: (RouteError & { isLatest: boolean })[];
  postRoutes: string[];
  getRoutes: string[];
  mountPaths: string[];
  /** The names of the functions that were given to `use` or `post`. */
  mounted: string[];
  socketServers: SocketServer[];
  /** The names of the spied-on functions that were called, in order. */
  calls: string[];
  /** The text that the last of those calls returned, if it returned one. */
  returned?: string;
  /** How many replies, events and frames were written for a client that had already left. */
  repliesToNobody: number;
  /** The handler that last ran for `METHOD /path`, `socket`, `socket EVENT`, `connection`, or `any` message. */
  handlers: Record<string, Handler>;
  reply?: SentReply;
  /** After `observe("end")`: all that has run since `observe("begin")`, written as a stack trace. */
  coverage?: string;
}

interface Layer {
  name: string;
  route?: unknown;
  handle: Method & { stack?: unknown };
}

const require = createRequire(import.meta.url);
const probed = new Set<string>();
const databaseClients = new Set<EventEmitter & { readyForQuery?: boolean }>();
let seen = nothingSeen();

function nothingSeen() {
  return {
    visits: new Map<Request, Visit>(),
    errors: new Map<unknown, Request>(),
    routes: [] as { path: unknown; methods: Record<string, boolean> }[],
    getRoutes: [] as unknown[],
    mountPaths: [] as string[],
    mounted: [] as string[],
    calls: [] as string[],
    returned: undefined as unknown,
    repliesToNobody: 0,
  };
}

export function forget(): void {
  seen = nothingSeen();
  forgetSockets();
  forgetHandlers();
  forgetReplies();
}

function probeNode(): void {
  const { parse } = JSON;
  JSON.parse = function watchedParse(text, reviver) {
    noteParser(watchedParse, text);
    return parse(text, reviver);
  };
  watchReplies();
  before(ServerResponse.prototype, ["write", "end"], (res: ServerResponse) => {
    // Socket.IO says goodbye to a poll that was cut. That is none of the program's doing.
    const isSocketIos = /[?&]EIO=/.test(res.req.url ?? "");
    if (res.destroyed && !res.writableEnded && !isSocketIos) seen.repliesToNobody++;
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
    probeSockets(name, path);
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
  before(route, ["get", "all"], ({ path }: { path: unknown }) => seen.getRoutes.push(path));
  before(router, ["use"], (_, path) => typeof path === "string" && seen.mountPaths.push(path));
  before(route, ["post", "all"], noteMounted);
  before(router, ["use"], noteMounted);
  for (const name of ["get", "post", "put", "patch", "delete", "all"]) {
    before(route, [name], (self: object, ...given: unknown[]) => {
      const own = given.flat(2).filter((each) => !PARSER.test(Object(each).name));
      noteHandler(self, name, own.length > 1);
    });
  }
  before(route, ["dispatch"], (self: object, { method, originalUrl }: Request) => {
    const way = `${method} ${originalUrl.split("?")[0]}`;
    if (!/^(HEAD|OPTIONS)$/.test(method)) noteHandled(self, way, method.toLowerCase(), "all");
  });
  noticeMissedBody(express.request);
  before(layer, ["handleRequest", "handle_request"], noteLayer);
  watchErrors(express, (error, req, res, isUnhandled) => {
    seen.errors.set(error, req);
    const visit = seen.visits.get(req);
    if (isUnhandled && visit && res.headersSent) visit.errorAfterReply = true;
  });
}

function noteLayer(layer: Layer, req: Request, res: Response): void {
  const isPlumbing = /^(query|expressInit|mounted_app)$/.test(layer.name);
  if (layer.route || layer.handle.stack || layer.handle.length > 3 || isPlumbing) return;
  const visit = seen.visits.get(req) ?? beginVisit(req);
  seen.visits.set(req, visit);
  noteCall(visit, layer.name, res);
}

/** A property that a request does not have is looked for in its prototypes, and is noticed there. */
function noticeMissedBody(request: object): void {
  const get = (target: object, key: string | symbol, req: Request): unknown => {
    const call = key === "body" && seen.visits.get(req)?.steps.at(-1);
    if (call) call.missedBody = true;
    return Reflect.get(target, key, req);
  };
  Object.setPrototypeOf(request, new Proxy(Object.create(Object.getPrototypeOf(request)), { get }));
}

function noteMounted(_: unknown, ...args: unknown[]): void {
  for (const each of args.flat(2)) if (typeof each === "function") seen.mounted.push(each.name);
}

/** Notes whether it was body-parser that called `parse`, and whether its result is parsed again. */
function noteParser(parse: Method, text: unknown): void {
  const visit = [...seen.visits.values()].at(-1);
  if (!visit) return;
  if (visit.parsedByLibrary && text === visit.req.body) visit.parsedAgain = new Error().stack;
  const [caller, { stackTraceLimit }] = [{ stack: "" }, Error];
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(caller, parse);
  Error.stackTraceLimit = stackTraceLimit;
  if (/node_modules[\\/]body-parser/.test(caller.stack)) visit.parsedByLibrary = true;
}

/** `original`, but each call is noted under `name`. */
export function spy(name: string, original: unknown): unknown {
  if (typeof original !== "function") return original;
  return (...args: unknown[]) => {
    seen.calls.push(name);
    try {
      seen.returned = original(...args);
      return seen.returned;
    } catch (error) {
      // This error ends the server, so only its text can tell the check what led to it.
      if (
        error instanceof TypeError &&
        args[1] instanceof ServerResponse &&
        Array.isArray(args[2])
      ) {
        const message = `${error.message}. ${name} was given res, and then a list.`;
        Object.assign(error, { message, stack: error.stack?.replace(error.message, message) });
      }
      throw error;
    }
  };
}

export async function observe(coverage?: "begin" | "end"): Promise<Observations> {
  if (coverage === "begin") await beginCoverage();
  return {
    traces: [...seen.visits.values()].map(traceOf),
    errors: [...seen.errors].map(([error, req]) => ({
      ...asRouteError(error),
      isLatest: req === [...seen.visits.keys()].at(-1),
    })),
    postRoutes: seen.routes.flatMap(({ path }) => [path].flat().map(String)),
    getRoutes: seen.getRoutes.flat().map(String),
    mountPaths: seen.mountPaths,
    mounted: seen.mounted,
    socketServers: socketServers(),
    calls: seen.calls,
    returned: typeof seen.returned === "string" ? seen.returned : undefined,
    repliesToNobody: seen.repliesToNobody + sentToNobody(),
    handlers: lastHandlers(),
    reply: lastReply(),
    coverage: coverage === "end" ? await endCoverage() : undefined,
  };
}
