// Leads what a page asks for to one of the ports on which the app's servers really listen.
import { type IncomingMessage, request, type ServerResponse } from "node:http";
import { join } from "node:path";
import type { DefaultPorts } from "../browser/reach.ts";
import { Run } from "./run.ts";
import { Server, type StartOptions } from "./server.ts";

const portIn = (address = ""): number => Number(/:(\d+)$/.exec(address)?.[1]);

/** What is asked for: the `Host` of a request, and the origin of the page that sends it. */
export interface Asked {
  host?: string;
  origin?: string;
  socket: boolean;
}

/** Each run finds them at most once, and only if a page names a port that no server has. */
const defaultPorts = new WeakMap<Run, { finding: Promise<DefaultPorts>; found?: DefaultPorts }>();

export class Routing {
  /** For each server with several ports, the real one that takes sockets. */
  #socketPorts = new Map<Server, number | undefined>();

  constructor(
    private readonly run: Run,
    private readonly servers: Server[],
    private readonly options: StartOptions,
  ) {}

  /** To be called when the servers have started. */
  async findSocketPorts(): Promise<void> {
    for (const server of this.servers.filter(({ listeners }) => listeners.length > 1)) {
      const ports = (await server.observe()).socketServers.flatMap(({ port }) => port ?? []);
      this.#socketPorts.set(server, ports.includes(server.port ?? 0) ? server.port : ports[0]);
    }
  }

  /** The real port, or undefined while its server is down. */
  target({ host, origin, socket }: Asked): number | undefined {
    const asked = defaultPorts.get(this.run)?.found?.[portIn(host)] ?? portIn(host);
    const ofPage = this.#serverOn(portIn(origin));
    const server = this.#serverOn(asked, ofPage) ?? ofPage ?? this.servers[0];
    if (server.port === undefined) return undefined;
    // The port that a server was given stands for its main one, if it took another.
    const wasGiven = this.run.subject.servers.some(({ port }) => port === asked);
    const forSockets = socket && !wasGiven ? this.#socketPorts.get(server) : undefined;
    return server.portFor(asked) ?? forSockets ?? server.portFor(portIn(origin)) ?? server.port;
  }

  /** Ends when no search for the default ports is going on. */
  async idle(): Promise<void> {
    await defaultPorts.get(this.run)?.finding;
  }

  async defaultPorts(): Promise<DefaultPorts> {
    if (this.run.subject.kind === "step") return {};
    const search = defaultPorts.get(this.run) ?? { finding: this.#startWithNoPort() };
    defaultPorts.set(this.run, search);
    return search.finding.then((found) => Object.assign(search, { found }).found);
  }

  #serverOn(port: number, preferred?: Server): Server | undefined {
    const listens = (server?: Server) => server?.listeners.some(({ asked }) => asked === port);
    if (listens(preferred)) return preferred;
    const told = this.servers[this.run.subject.servers.findIndex((each) => each.port === port)];
    return listens(told) ? told : (this.servers.find(listens) ?? told);
  }

  /** Starts each server once more, in a process apart, so that the check's own go on. */
  async #startWithNoPort(): Promise<DefaultPorts> {
    const apart = new Run(this.run.subject, Reflect.get(this.run, "resources"));
    const options = { ...this.options, env: { ...this.options.env, PORT: undefined } };
    const ports: DefaultPorts = {};
    for (const [index, running] of this.servers.entries()) {
      const server = new Server(apart, index, join(apart.scratch, "no-port"), options);
      // One that cannot start without PORT has no port of its own.
      await server.start(Date.now()).catch(() => {});
      for (const [i, { asked }] of server.listeners.entries()) {
        const given = running.listeners[i]?.asked;
        if (given && given !== asked) ports[asked] = given;
      }
    }
    await apart.end();
    return ports;
  }
}

export const isPreflight = ({ method, headers }: IncomingMessage): boolean =>
  method === "OPTIONS" && "access-control-request-method" in headers;

/** A preflight is the browser's own doing. It passes beside the wire, so no check counts or holds it. */
export function passPreflight(req: IncomingMessage, res: ServerResponse, port?: number): void {
  if (port === undefined) return void res.destroy();
  const { method, url: path, headers } = req;
  const asking = request({ host: "127.0.0.1", port, method, path, headers, agent: false });
  asking.on("error", () => res.destroy());
  asking.on("response", (reply) => {
    const allowed = Object.entries(reply.headers).filter(([name]) => /^access-control-/.test(name));
    res.writeHead(reply.statusCode ?? 500, Object.fromEntries(allowed)).end();
    reply.resume();
  });
  res.once("close", () => asking.destroy());
  asking.end();
}
