import { BUSY_WAIT_MS } from "../limits.ts";
import type { Clock } from "./clock.ts";

export function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * The checks' clock stands still while a program computes, so `while (Date.now() < end)` would
 * never end. This lets time pass for a program that does that, and for no other.
 */
export function allowBusyWaits(clock: Clock): Clock {
  let turn: { began: number; reads: number; skewBefore: number } | undefined;
  let skew = 0;
  function skewNow(): number {
    if (!turn) setImmediate(() => (turn = undefined));
    turn ??= { began: processorMs(), reads: 0, skewBefore: skew };
    const computed = Math.round(processorMs() - turn.began);
    if (++turn.reads > 3 && computed > BUSY_WAIT_MS) skew = turn.skewBefore + computed;
    return skew;
  }

  const now = (): number => clock.now + skewNow();
  const sinceStart = clock.performance.now;
  clock.performance.now = () => sinceStart() + skewNow();
  clock.Date = new Proxy(clock.Date, {
    get: (date, name) => (name === "now" ? now : Reflect.get(date, name)),
    construct: (date, args, kind) => Reflect.construct(date, args.length ? args : [now()], kind),
  });
  return clock;
}
