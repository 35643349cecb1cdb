import { atMost } from "./at-most.ts";
import type { ServiceCore } from "./core.ts";

/** How long calls in flight may take to end, and then how long pages may take to leave. */
const FINISH_MS = 5000;
const GOODBYE_MS = 2000;

export async function finishAndClose(service: ServiceCore): Promise<void> {
  const { server, connections, feed } = service;
  const closed = new Promise((resolve) => server.close(resolve));
  for (const connection of connections) connection.notify("shutting-down");
  for (const giveUp of service.waitingPolls) giveUp();

  const finished = Promise.allSettled(service.callsInFlight).then(() => feed.catchUp());
  await atMost(FINISH_MS, finished.catch(console.error));
  feed.stop();
  // The replies to those calls are written in this turn, and must come before the goodbye.
  await new Promise((resolve) => setImmediate(resolve));
  for (const connection of connections) connection.close(1001, "The server is shutting down.");
  server.closeIdleConnections();

  await atMost(GOODBYE_MS, closed);
  for (const connection of connections) connection.cut();
  server.closeAllConnections();
  for (const hook of service.hooks.stop.toReversed()) await hook();
}

/** Ends the process in good order when it is asked to. */
export function stopWhenAsked(service: { shutDown(): Promise<unknown> }): void {
  let asked = false;
  async function stop(): Promise<void> {
    if (asked) return;
    asked = true;
    console.log("Shutting down");
    await service.shutDown();
    process.exit(0);
  }
  // Ctrl+C is SIGINT everywhere. On Windows one program cannot send another a signal that it can
  // hear, so a parent, such as a process manager, sends a message instead.
  for (const signal of ["SIGINT", "SIGTERM", "SIGBREAK"]) process.on(signal, stop);
  process.on("message", (message) => message === "shutdown" && stop());
}
