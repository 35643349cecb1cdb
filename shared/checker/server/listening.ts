// A program may ask for any port, even one that is taken. It gets a free one on this machine's
// own address, and the workbook leads traffic there.
import { type AddressInfo, Server } from "node:net";

export interface Listener {
  asked: number;
  port: number;
}

const servers = new Map<Server, number>();

export function redirectListening(): void {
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
    return Reflect.apply(listen, this, [0, "127.0.0.1", callback]);
  };
}

export function listeners(): Listener[] {
  return [...servers]
    .filter(([server]) => server.listening)
    .map(([server, asked]) => ({ asked, port: (server.address() as AddressInfo).port }));
}

export function closeListeners(): void {
  for (const server of servers.keys()) server.close();
  servers.clear();
}
