import type { Connection } from "./connection.ts";
import type { Service } from "./service.ts";
import { numberSetting } from "./settings.ts";

/** Finds dead pages, with one timer for all of them. A browser answers a ping frame by itself. */
export function heartbeat(service: Service): void {
  service.method("ping", {}, () => "pong");
  service.hasHeartbeat = true;
  const seconds = numberSetting("HEARTBEAT_SECONDS", 15, 3600);
  if (seconds === 0) return;

  const readAtLastPing = new WeakMap<Connection, number>();
  function beat(): void {
    for (const connection of service.connections) {
      // Any byte is a sign of life. Node counts them already, so a frame costs nothing extra.
      const { bytesRead } = connection.webSocket.socket;
      if (readAtLastPing.get(connection) === bytesRead) connection.cut();
      else if (connection.mayWrite(2)) connection.webSocket.ping("");
      readAtLastPing.set(connection, bytesRead);
    }
  }

  let timer: ReturnType<typeof setInterval> | undefined;
  service.hooks.start.push(() => {
    timer = setInterval(beat, seconds * 1000);
  });
  service.hooks.stop.push(() => clearInterval(timer));
}
