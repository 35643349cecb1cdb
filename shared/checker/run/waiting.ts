// Waits for a server for as long as it shows any sign of work.
import { setTimeout as sleep } from "node:timers/promises";
import { fail } from "../finding.ts";
import * as limits from "../limits.ts";
import type { Listener } from "../server/listening.ts";
import type { ServerProcess } from "../server/server-process.ts";
import { stillWorking } from "./quiet.ts";

const { IDLE_LOOK_MS, IDLE_MS, START_MS, WORK_LIMIT_MS } = limits;

/** `waitedMs` is the fake time that its timers took. */
export async function untilListening(
  host: ServerProcess,
): Promise<{ listeners: Listener[]; waitedMs: number }> {
  let [waitedMs, idleRounds] = [0, 0];
  const deadline = performance.now() + WORK_LIMIT_MS;
  const listens = async () => (await host.call("status")).listeners.length > 0;
  for (;;) {
    const {
      listeners,
      loading,
      waitsOutside,
      working,
      nextTimer = null,
    } = await host.call("status");
    if (listeners.length > 0 && !((waitsOutside || working) && loading))
      return { listeners, waitedMs };
    if (waitsOutside || working) {
      if (performance.now() > deadline) stillWorking();
      idleRounds = 0;
      await sleep(1);
    } else if (++idleRounds <= 3) continue;
    else if (nextTimer !== null && waitedMs < START_MS) {
      waitedMs += Math.max(nextTimer, 50);
      await host.call("advance", Math.max(nextTimer, 50));
    } else if (
      !(await untilIdle(host, loading ? IDLE_MS.loading : IDLE_MS.listening, listens, true))
    ) {
      const got = loading ? "It never finished loading." : "It ran to its end, and did not listen.";
      fail({ mistake: "never-listens", expected: "a server that listens on a port", got });
    }
  }
}

/**
 * For work that its status cannot show, such as a package's own threads. Waits until `done`, or
 * until the process has shown no effort for `idleMs`, and says which.
 */
export async function untilIdle(
  host: ServerProcess,
  idleMs: number,
  done: () => unknown,
  isStarting = false,
): Promise<boolean> {
  const [began, first] = [performance.now(), await host.call("effort")];
  for (let before = first, idle = 0; idle < idleMs; ) {
    await sleep(IDLE_LOOK_MS);
    const now = await host.call("effort");
    if (await done()) return true;
    const waited = performance.now() - began;
    if (waited > WORK_LIMIT_MS) stillWorking();
    const computes =
      now.processorMs - before.processorMs > limits.IDLE_PROCESSOR_MS &&
      now.processorMs - first.processorMs < limits.ENDLESS_PROCESSOR_MS;
    const sleeps = now.hasRealTimer && isStarting && waited < START_MS;
    idle = computes || sleeps || now.hasChild ? 0 : idle + IDLE_LOOK_MS;
    before = await host.call("effort");
  }
  return false;
}
