// Counts the bytes on every socket of this process. run/quiet.ts says what the counts are for.

import { subscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MOST_TURNS, STILL_TURNS } from "../limits.ts";
import { hasHeardTheEnd } from "./node-internals.ts";

export interface SocketCount {
  localPort: number;
  remotePort: number;
  written: number;
  read: number;
}

/** What a process answers when it is asked whether it has anything left to do. */
export interface ProcessStatus {
  sockets: SocketCount[];
  /** It waits for a connection, a database or a command, which may never answer. */
  waitsOutside: boolean;
  /** It is doing something that will end, such as reading a file or making a hash. */
  working?: boolean;
  /** Its sockets did nothing in the last few turns of its event loop. */
  isStill: boolean;
  /** How many sockets it has ever had. */
  opened: number;
  /** Milliseconds until the learner's next timer, if there is one. */
  nextTimer?: number | null;
}

const sockets = new Set<Socket>();
let opened = 0;

for (const channel of ["net.client.socket", "net.server.socket"]) {
  subscribe(channel, (message) => {
    const { socket } = message as { socket: Socket };
    opened++;
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
}

/** Those on these ports, or all. One that is still connecting has no port yet. */
const socketsOn = (ports?: Set<number>): Socket[] =>
  [...sockets].filter(
    ({ connecting, localPort = 0, remotePort = 0 }) =>
      !ports || connecting || ports.has(localPort) || ports.has(remotePort),
  );

/** A text that changes whenever a socket of this process opens, closes, reads or writes. */
export function activity(ports?: Set<number>): string {
  const all = socketsOn(ports);
  const bytes = all.reduce((sum, each) => sum + each.bytesRead + (each.bytesWritten ?? 0), 0);
  return `${ports ? "" : opened} ${all.length} ${bytes}`;
}

export function destroySockets(): void {
  for (const socket of sockets) socket.destroy();
}

/** Lets everything that has arrived be handled, and all that follows from it here, and then counts. */
export async function countSockets(ports?: Set<number>): Promise<ProcessStatus> {
  let [last, stillTurns] = [activity(ports), 0];
  for (let turns = 0; stillTurns < STILL_TURNS && turns < MOST_TURNS; turns++) {
    await nextTurn();
    const now = activity(ports);
    [last, stillTurns] = [now, now === last ? stillTurns + 1 : 0];
  }
  const live = socketsOn(ports).filter((socket) => !socket.destroyed && !hasHeardTheEnd(socket));
  const counts = live.map(({ localPort = 0, remotePort = 0, bytesWritten, bytesRead }) => ({
    localPort,
    remotePort,
    written: bytesWritten,
    read: bytesRead,
  }));
  const waitsOutside = live.some((socket) => socket.connecting);
  return { sockets: counts, opened, waitsOutside, isStill: stillTurns >= STILL_TURNS };
}
