// Refuses a checked server's connections to other hosts, with the errors that a network would give.
// TLS, HTTP and `fetch` all connect through `net`. This stops accidents, and is no sandbox.
import dgram from "node:dgram";
import dns from "node:dns";
import { syncBuiltinESMExports } from "node:module";
import net from "node:net";
import { isThisMachine, noteRefusal, type Reach, realPort } from "./reach.ts";

type Call = (...args: unknown[]) => unknown;
type Guard = (reach: Reach, call: Call, args: unknown[], self: unknown) => unknown;

const WHY = "(the checks let a server reach nothing outside its app)";

/** From now on, whenever `current` gives a reach, the process keeps within it. */
export function guardNetwork(current: () => Reach | undefined): void {
  const wrap = (owner: object, names: RegExp, guard: Guard): void => {
    const apply = (original: Call, self: unknown, args: unknown[]): unknown => {
      const [reach, call] = [current(), original.bind(self)];
      return reach ? guard(reach, call, args, self) : call(...args);
    };
    for (const name of Object.getOwnPropertyNames(owner).filter((each) => names.test(each))) {
      Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
    }
  };
  wrap(net.Socket.prototype, /^connect$/, guardConnection);
  wrap(dgram.Socket.prototype, /^(connect|send)$/, guardDatagram);
  for (const [owner, refuse] of [
    [dns, toCallback],
    [dns.promises, (error: Error) => Promise.reject(error)],
  ] as const) {
    const refuseName: Guard = (reach, _call, args) =>
      refuse(refusal(reach, "getaddrinfo", "ENOTFOUND", `${args[0]}`), args);
    wrap(owner, /^lookup$/, (reach, call, args, self) =>
      needsNoNameServer(reach, args[0]) ? call(...args) : refuseName(reach, call, args, self),
    );
    wrap(owner, /^(lookupService|resolve|reverse)/, refuseName);
    wrap(owner.Resolver.prototype, /^(resolve|reverse)/, refuseName);
  }
  syncBuiltinESMExports();
}

const needsNoNameServer = (reach: Reach, name: unknown): boolean =>
  !name || net.isIP(`${name}`) > 0 || isThisMachine(`${name}`) || name === reach.database;

const networkError = (syscall: string, code: string, address: string): Error =>
  Object.assign(new Error(`${syscall} ${code} ${address} ${WHY}`), { syscall, code });

function refusal(reach: Reach, syscall: string, code: string, address: string): Error {
  noteRefusal(reach, address);
  return networkError(syscall, code, address);
}

const addressOf = (host: string, port: unknown): string =>
  `${net.isIPv6(host) ? `[${host}]` : host}:${port}`;

function toCallback(error: Error, args: unknown[]): void {
  const callback = args.at(-1);
  if (typeof callback === "function") process.nextTick(callback, error);
}

/** `connect` takes options, a port and a host, or a path. `net.connect` gives them in an array. */
function optionsIn([first, second]: unknown[]): { host?: string; port?: unknown; path?: string } {
  if (typeof first === "object") return { ...first };
  if (typeof first === "string" && Number.isNaN(Number(first))) return { path: first };
  return { port: first, host: typeof second === "string" ? second : undefined };
}

const guardConnection: Guard = (reach, connect, given) => {
  const args = Array.isArray(given[0]) ? given[0] : given;
  const [options, callback] = [optionsIn(args), args.find((arg) => typeof arg === "function")];
  const [host, port, { path }] = [options.host || "localhost", Number(options.port), options];
  const isHere = Boolean(path) || isThisMachine(host);
  if (host === reach.database || (isHere && !reach.isOwnPortsOnly)) return connect(...given);

  const isOwn = isHere && !path;
  const real = isOwn && realPort(reach, port);
  if (real) return connect({ ...options, host: "127.0.0.1", port: real }, callback);

  const address = path || addressOf(host, port);
  if (!(isOwn && reach.ownPorts.includes(port))) noteRefusal(reach, address);
  // A look-up that fails makes Node end the socket in its usual way, before anything is sent.
  const error = networkError("connect", "ECONNREFUSED", address);
  const lookup = (...asked: unknown[]): void => toCallback(error, asked);
  return connect({ host: "refused.invalid", port: 1, lookup }, callback);
};

/** In `connect` and each form of `send`, the port is the last number, and the host follows it. */
const guardDatagram: Guard = (reach, call, args, socket) => {
  const index = args.findLastIndex((arg) => /^\d+$/.test(typeof arg === "object" ? "" : `${arg}`));
  const next = args[index + 1];
  const host = index >= 0 && typeof next === "string" && next ? next : "localhost";
  if (isThisMachine(host) && !reach.isOwnPortsOnly) return call(...args);
  const error = refusal(reach, "send", "ENETUNREACH", addressOf(host, args[index]));
  if (typeof args.at(-1) === "function") return toCallback(error, args);
  return process.nextTick(() => (socket as dgram.Socket).emit("error", error));
};
