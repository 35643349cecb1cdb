import { setImmediate as nextTurn } from "node:timers/promises";
import { type Clock, createClock } from "@sinonjs/fake-timers";
import { MOST_TIMERS } from "../limits.ts";

export { type Clock, createClock };

/** Milliseconds until the clock's next timer, or null if it has none. */
export function nextTimerIn(clock: Clock): number | null {
  const due = [...(clock.timers?.values() ?? [])].map((timer) => timer.callAt ?? clock.now);
  return due.length === 0 ? null : Math.max(0, due.reduce((a, b) => Math.min(a, b)) - clock.now);
}

/** Moves the clock on. As in real time, promises settle between one timer and the next. */
export async function advanceClock(
  clock: Clock,
  ms: number,
  onError: (thrown: unknown) => void,
): Promise<void> {
  const end = clock.now + ms;
  for (let fired = 0; fired < MOST_TIMERS; fired++) {
    const wait = nextTimerIn(clock);
    if (wait === null || clock.now + wait > end) break;
    try {
      clock.next();
    } catch (thrown) {
      onError(thrown);
    }
    await nextTurn();
  }
  try {
    clock.tick(Math.max(0, end - clock.now));
  } catch (thrown) {
    onError(thrown);
  }
}

/** `AbortSignal.timeout` on a fake clock. */
export function timeoutSignal(clock: Clock, ms: number): AbortSignal {
  const controller = new AbortController();
  clock.setTimeout(() => controller.abort(new DOMException("Timed out", "TimeoutError")), ms);
  return controller.signal;
}
