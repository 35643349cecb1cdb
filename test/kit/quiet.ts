import { setTimeout as sleep } from "node:timers/promises";
import { activity, type Pulse, type SocketCount } from "../../shared/workbook/run/pulse.ts";
import { WORK_LIMIT_MS } from "../../shared/workbook/run/subprocess.ts";
import { cannotCheck } from "./blame.ts";
import type { Run } from "./job.ts";

/** A connection whose ends disagree for this long, with nothing moving, is one that nobody reads. */
const UNREAD_MS = 400;
/** Traffic that never ends is left to run beside the check. */
const ROUNDS_LIMIT = 3000;

export const NO_VERDICT = "That gives no verdict. If your computer is busy, try again.";

/** Work that goes on for too long is no proof of a mistake. */
export function stillWorking(): never {
  cannotCheck(`The server was still working after ${WORK_LIMIT_MS / 1000} seconds. ${NO_VERDICT}`);
}

const keyOf = ({ localPort, remotePort }: SocketCount): string => `${localPort}>${remotePort}`;

/**
 * Waits until every byte on the given ports has been read, and no process has more to send. All
 * traffic passes through this process. So if nothing moved here while the others were asked, their
 * answers are true at one and the same moment. This, and not a pause, is why a slow machine gives
 * the same verdict.
 */
export async function untilQuiet(
  run: Run,
  takePulses: () => Promise<Omit<Pulse, "nextTimer">[]>,
  ports: Set<number>,
  unread: Set<string>,
): Promise<void> {
  let [previous, changedAt, stillRounds] = ["", 0, 0];
  const deadline = performance.now() + WORK_LIMIT_MS;
  for (let rounds = 0; rounds < ROUNDS_LIMIT; ) {
    const before = activity();
    const pulses = await takePulses();
    if (pulses.some(({ working }) => working)) {
      if (performance.now() > deadline) stillWorking();
      previous = "";
      await sleep(1);
      continue;
    }
    const sockets = pulses
      .flatMap((pulse) => pulse.sockets)
      .filter(({ localPort, remotePort }) => ports.has(localPort) || ports.has(remotePort));
    const busy = run.busyLimitMs > 0 && pulses.some((pulse) => pulse.busy);
    const signature = JSON.stringify([sockets, busy, pulses.map((pulse) => pulse.opened)]);
    const ends = new Map(sockets.map((socket) => [keyOf(socket), socket]));
    const waiting = sockets.filter((socket) => {
      const other = ends.get(`${socket.remotePort}>${socket.localPort}`);
      return other?.read !== socket.written && !unread.has(keyOf(socket));
    });
    const isStill = activity() === before && pulses.every((pulse) => pulse.isStill);
    if (!busy && waiting.length === 0 && (isStill || signature === previous)) return;
    if (signature !== previous) {
      [previous, changedAt, stillRounds] = [signature, performance.now(), 0];
      rounds++;
      continue;
    }

    const still = ++stillRounds > 20 ? performance.now() - changedAt : 0;
    if (busy && still > run.busyLimitMs) run.busyLimitMs = 0;
    if (!busy && still > UNREAD_MS) for (const socket of waiting) unread.add(keyOf(socket));
    await sleep(1);
  }
}
