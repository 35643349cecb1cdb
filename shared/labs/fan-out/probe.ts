// Loaded before a server that is being measured. It reports what the server has used.
import "../tools/on-loopback.ts";
import { Socket } from "node:net";

export interface Usage {
  cpuMicroseconds: number;
  /** Calls that handed bytes to the operating system. Counted only if COUNT_WRITES is set. */
  writes: number;
  /** JavaScript's heap, and the buffers outside it. */
  heapBytes: number;
  residentBytes: number;
}

let writes = 0;
for (const name of process.env.COUNT_WRITES ? ["_write", "_writev"] : []) {
  const write = Reflect.get(Socket.prototype, name);
  Reflect.set(Socket.prototype, name, function (this: Socket, ...args: unknown[]) {
    writes++;
    return write.apply(this, args);
  });
}

process.on("message", (question) => {
  if (question === "after-gc") for (let i = 0; i < 3; i++) globalThis.gc?.();
  const { user, system } = process.cpuUsage();
  const { heapUsed, external, rss } = process.memoryUsage();
  const usage = { cpuMicroseconds: user + system, heapBytes: heapUsed + external };
  process.send?.({ ...usage, writes, residentBytes: rss } satisfies Usage);
});
