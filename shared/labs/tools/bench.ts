import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import express, { type Express } from "express";
import { Cannot } from "../../checker/cannot.ts";
import { Wire } from "../../wire/wire.ts";
import { Client } from "./client.ts";

export const PATIENCE_SECONDS = 15;

/** A server with no routes yet, and a wire in front of it. */
export interface Bench {
  app: Express;
  server: Server;
  wire: Wire;
  /** A page's way to the server. Its traffic is recorded under `lane`. */
  client(lane: string): Promise<Client>;
}

/** Runs an experiment on free ports of this machine, and closes them however it ends. */
export async function onBench<Result>(
  experiment: (bench: Bench) => Promise<Result>,
): Promise<Result> {
  const app = express();
  const server = createServer(app);
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const wire = new Wire({ target: () => port, historyLimit: Infinity });
  const client = async (lane: string) => new Client(await wire.listen({ lane }));
  try {
    return await experiment({ app, server, wire, client });
  } finally {
    await wire.close();
    for (const socket of sockets) socket.destroy();
    await once(server.close(), "close");
  }
}

/** Waits for something to be so. A lab goes on when it is, and never after a guess at the time. */
export async function until(isSo: () => unknown): Promise<void> {
  const deadline = performance.now() + PATIENCE_SECONDS * 1000;
  while (!isSo()) {
    if (performance.now() > deadline) {
      throw new Cannot(`The lab was stuck for ${PATIENCE_SECONDS} seconds. Run it again.`);
    }
    await sleep(1);
  }
}
