// A check must often know that a program has done all that it is going to do: that a message will
// never show, and is not just late. A pause cannot tell that, since a slow machine needs a longer one.
//
// So the checker counts. The server and the pages each run in a process of their own, and all their
// traffic passes through the wire in this one. Each of the three counts the bytes that every socket
// of its own has written and read. One round is to ask all three for their counts. All is quiet when:
//
// 1. no process is doing work that will end, such as reading a file;
// 2. on every connection, each end has read all that the other has written;
// 3. the counts were true at one and the same moment. They were if nothing crossed the wire during
//    the round, or if the round before gave the same counts.
//
// Once all is quiet, it stays so until something crosses the wire, or a process is told to act.
//
// Timers play no part. A program's clock is fake, and stands still until a check moves it.
import { setTimeout as sleep } from "node:timers/promises";
import { Cannot } from "../cannot.ts";
import { MOST_ROUNDS, UNREAD, WORK_LIMIT_MS } from "../limits.ts";
import type { ProcessStatus, SocketCount } from "../process/socket-counts.ts";
import type { Run } from "./run.ts";

export const NO_VERDICT =
  "So the check cannot say if your code is right. If your computer is busy, try again.";

/** Work that goes on for too long is no proof of a mistake. */
export function stillWorking(): never {
  throw new Cannot(
    `The server was still working after ${WORK_LIMIT_MS / 1000} seconds. ${NO_VERDICT}`,
  );
}

const keyOf = ({ localPort, remotePort }: SocketCount): string => `${localPort}>${remotePort}`;

/**
 * Waits until all is quiet on the connections to `ports`. `unread` holds those whose other end is
 * known not to read, such as a request whose body the server ignores. This may add to it.
 */
export async function untilQuiet(
  run: Run,
  askAll: () => Promise<ProcessStatus[]>,
  activity: () => string,
  ports: Set<number>,
  unread: Set<string>,
): Promise<void> {
  let [previous, changedAt, sameRounds] = ["", 0, 0];
  const deadline = performance.now() + WORK_LIMIT_MS;
  for (let rounds = 0; rounds < MOST_ROUNDS; ) {
    const before = activity();
    const statuses = await askAll();
    if (statuses.some(({ working }) => working)) {
      if (performance.now() > deadline) stillWorking();
      previous = "";
      await sleep(1);
      continue;
    }
    const sockets = statuses
      .flatMap((status) => status.sockets)
      .filter(({ localPort, remotePort }) => ports.has(localPort) || ports.has(remotePort));
    const waitsOutside = run.outsideWaitMs > 0 && statuses.some((status) => status.waitsOutside);
    const counts = JSON.stringify([sockets, waitsOutside, statuses.map(({ opened }) => opened)]);
    const ends = new Map(sockets.map((socket) => [keyOf(socket), socket]));
    const onTheirWay = sockets.filter((socket) => {
      const other = ends.get(`${socket.remotePort}>${socket.localPort}`);
      return other?.read !== socket.written && !unread.has(keyOf(socket));
    });
    const nothingCrossed = activity() === before && statuses.every(({ isStill }) => isStill);
    if (!waitsOutside && onTheirWay.length === 0 && (nothingCrossed || counts === previous)) return;
    if (counts !== previous) {
      [previous, changedAt, sameRounds] = [counts, performance.now(), 0];
      rounds++;
      continue;
    }

    // Nothing moves, and yet all is not quiet. After a time, what is awaited is given up.
    const stuckMs = ++sameRounds > UNREAD.rounds ? performance.now() - changedAt : 0;
    if (waitsOutside && stuckMs > run.outsideWaitMs) run.outsideWaitMs = 0;
    if (!waitsOutside && stuckMs > UNREAD.ms) for (const end of onTheirWay) unread.add(keyOf(end));
    await sleep(1);
  }
}
