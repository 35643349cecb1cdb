// What a check needs to know that nothing is on its way: each process counts the bytes on its
// sockets, and all is quiet when every byte that one has written, another has read.
import { subscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";

export interface SocketCount {
  localPort: number;
  remotePort: number;
  written: number;
  read: number;
}

export interface Pulse {
  sockets: SocketCount[];
  /** It is waiting for a connection, a database or a command, which may never answer. */
  busy: boolean;
  /** It is doing something that will end, such as reading a file or making a hash. */
  working?: boolean;
  /** Its sockets did nothing in the last few turns before this count. */
  isStill: boolean;
  /** How many sockets it has ever had. */
  opened: number;
  /** Milliseconds until the learner's next timer, or null if there is none. */
  nextTimer: number | null;
}

/** Turns of the event loop with no traffic, after which a process has nothing more to say. */
const STILL_TURNS = 4;
const MOST_TURNS = 40;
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

/** A text that changes whenever a socket of this process opens, closes, reads or writes. */
export function activity(): string {
  let bytes = 0;
  for (const { bytesRead, bytesWritten } of sockets) bytes += bytesRead + (bytesWritten ?? 0);
  return `${opened} ${sockets.size} ${bytes}`;
}

export function destroySockets(): void {
  for (const socket of sockets) socket.destroy();
}

/** Lets everything that has arrived be handled, and all that follows from it here, and then counts. */
export async function takePulse(): Promise<Omit<Pulse, "nextTimer">> {
  let [last, stillTurns] = [activity(), 0];
  for (let turns = 0; stillTurns < STILL_TURNS && turns < MOST_TURNS; turns++) {
    await nextTurn();
    const now = activity();
    [last, stillTurns] = [now, now === last ? stillTurns + 1 : 0];
  }
  const live = [...sockets].filter((socket) => !socket.destroyed && !heardTheEnd(socket));
  const counts = live.map(({ localPort = 0, remotePort = 0, bytesWritten, bytesRead }) => ({
    localPort,
    remotePort,
    written: bytesWritten,
    read: bytesRead,
  }));
  const busy = live.some((socket) => socket.connecting);
  return { sockets: counts, opened, busy, isStill: stillTurns >= STILL_TURNS };
}

/** True once the other side has closed, even if nobody reads this side. */
function heardTheEnd(socket: Socket): boolean {
  return Reflect.get(socket, "_readableState").ended;
}
