import { Inspector } from "../../wire/inspector/inspector.ts";
import type { WireOptions } from "../../wire/wire.ts";
import { openPublicPort } from "./public-port.ts";

/** The port that people use while a step runs. It stays open while the server behind it restarts. */
export interface FrontDoor {
  port: number;
  /** Call this after each save, once the new server is starting. Every open page loads again. */
  serverChanged(): void;
  close(): Promise<void>;
}

export async function openFrontDoor(
  target: WireOptions["target"],
  after?: number,
): Promise<FrontDoor> {
  const inspector = new Inspector(target);
  return {
    port: await openPublicPort(inspector.wire, inspector.entrance, after),
    serverChanged: () => inspector.serverChanged(),
    close: () => inspector.wire.close(),
  };
}
