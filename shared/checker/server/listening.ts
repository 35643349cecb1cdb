// A program may ask for any port, even one that is taken. It gets a free one on this machine's
// own address, and the workbook leads traffic there.
import { type AddressInfo, Server } from "node:net";

export interface Listener {
  asked: number;
  port: number;
  /** A socket package opened this port by itself, so no route is there. */
  isSocketOnly?: boolean;
}

const servers = new Map<Server, number>();

export function redirectListening(onListening: (listener: Listener) => void): void {
  const listen = Server.prototype.listen;
  Server.prototype.listen = function (this: Server, ...args: unknown[]): Server {
    const [first] = args;
    const asked = Number(typeof first === "object" ? Object(first).port : first) || 0;
    const callback = args.find((arg) => typeof arg === "function");
    const taken = [...servers].some(([other, port]) => other !== this && port === asked && asked);
    if (taken) {
      // The same port twice is the program's own mistake, and fails as it would anywhere.
      const error = new Error(`listen EADDRINUSE: address already in use :::${asked}`);
      process.nextTick(() => this.emit("error", Object.assign(error, { code: "EADDRINUSE" })));
      return this;
    }
    if (!servers.has(this)) servers.set(this, asked);
    this.once("close", () => servers.delete(this));
    // This comes first, since the program's own callback may connect to the server.
    this.prependOnceListener("listening", () => onListening(listenerOf(this, asked)));
    return Reflect.apply(listen, this, [0, "127.0.0.1", callback]);
  };
}

function listenerOf(server: Server, asked: number): Listener {
  return { asked, port: (server.address() as AddressInfo).port };
}

export function listeners(): Listener[] {
  return [...servers]
    .filter(([server]) => server.listening)
    .map(([server, asked]) => listenerOf(server, asked));
}

export function closeListeners(): void {
  for (const server of servers.keys()) server.close();
  servers.clear();
}
