import { createTicker } from "#learner/10-rooms-and-presence/presence.ts";
import { TICK_MS } from "../../../../shared/chat/calls/rooms.ts";
import {
  type Cause,
  clock,
  expectThat,
  factory,
  orElse,
  pass,
  type Signs,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

const EVERY_40_MS = Array.from({ length: 12 }, (_, i) => 10 + i * 40);

const workAt = (times: number[]): string =>
  times.length === 0 ? "no work" : `work at ${times.map(Math.round).join(", ")} ms`;

/** When the work was done, if it is asked for at these times. Each timer fires `lateMs` late. */
async function ticksFor(asks: number[], lateMs = 0): Promise<number[]> {
  const { setTimeout: onTime, setInterval: repeat } = clock;
  const late: typeof onTime = (work, ms = 0, ...rest) =>
    onTime(work, Math.max(Math.max(ms, 1) + lateMs, 1), ...rest);
  // Node counts each wait of an interval from the moment when the one before really ended.
  const lateAgain: typeof repeat = (work, ms = 0, ...rest) => repeat(work, ms + lateMs, ...rest);
  Object.assign(clock, { setTimeout: late, setInterval: lateAgain });
  // The ticks count from createTicker, and not from when its file was loaded.
  await pass(1037);
  const started = clock.now;
  const times: number[] = [];
  const ask = factory("createTicker", createTicker)(() => times.push(clock.now - started));
  for (const at of asks) {
    await pass(started + at - clock.now);
    ask();
  }
  await pass(3 * TICK_MS);
  return times;
}

/** `times` are those of the work, when it was asked for at `asks`. */
function signsIn(times: number[], wanted: number[], asks: number[]): Signs {
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 2;
  const onBeatOf = (start: number) => (ms: number) => near((ms - start + 1050) % 100, 50);
  const followsEachAsk = times.every((ms, i) => near(ms - asks[i], times[0] - asks[0]));
  const isForEachAsk = times.length === asks.length && asks.length > wanted.length;
  // A timer that ends before the next ask says nothing of what that ask would have done.
  const isEarly = times[0] > asks[0] && times[0] < Math.min(asks[1], wanted[0] - 1);
  const [last, lastAsk] = [times[times.length - 1], asks[asks.length - 1]];
  const stops = times.length === 1 && wanted.length > 1;
  return {
    "tick-never-comes": times.length === 0,
    "no-tick": isForEachAsk && !isEarly && (followsEachAsk || near(times[0], last)),
    "tick-not-asked-for": times.length > wanted.length && last > lastAsk + 102,
    "tick-put-off": stops && times[0] > lastAsk,
    "tick-stops": stops,
    "tick-wrong-start":
      times.length > 1 && times.every(onBeatOf(times[0])) && !onBeatOf(0)(times[0]),
    "tick-too-soon": isEarly,
    "tick-drifts": times.every((ms) => asks.some((ask) => near(ms, ask + 100))),
  };
}

/** A timer may be set a millisecond or two later than the exact time. */
function expectTicks(times: number[], wanted: number[], cause: Cause): void {
  const areOnTime = times.every((ms, i) => ms - wanted[i] <= 2 && ms >= wanted[i] - 1);
  expectThat(times.length === wanted.length && areOnTime, cause, workAt(wanted), workAt(times));
}

export async function comeOnceForManyAsks(): Promise<void> {
  trying("askForTick() at 10, 20 and 30 ms");
  const times = await ticksFor([10, 20, 30]);
  expectThat(times.length === 1, signsIn(times, [100], [10, 20, 30]), workAt([100]), workAt(times));
}

export async function keepComing(): Promise<void> {
  trying("askForTick() every 40 ms, from 10 to 450 ms");
  const [times, wanted] = [await ticksFor(EVERY_40_MS), [100, 200, 300, 400, 500]];
  expectTicks(times, wanted, signsIn(times, wanted, EVERY_40_MS));
}

export async function keepBeatAfterQuiet(): Promise<void> {
  trying("askForTick() at 10, 340 and 1,070 ms");
  const asks = [10, 340, 1070];
  const [times, wanted] = [await ticksFor(asks), [100, 400, 1100]];
  expectTicks(times, wanted, signsIn(times, wanted, asks));
}

export async function doNotDrift(): Promise<void> {
  trying("askForTick() every 40 ms, from 10 to 450 ms. Each timer fires 7 ms late.");
  const times = await ticksFor(EVERY_40_MS, 7);
  expectTicks(times, [107, 207, 307, 407, 507], { "tick-drifts": times[1] - times[0] > 102 });
}

export async function comeOnceWhenEarly(): Promise<void> {
  orElse("a timer that is early makes one tick come twice");
  trying("askForTick() at 10 and 99 ms. Each timer fires 1 ms early.");
  const times = await ticksFor([10, 99], -1);
  const isTwice = times.some((ms, i) => ms - times[i - 1] < 50);
  expectThat(!isTwice, "tick-twice", workAt([99, 199]), workAt(times));
}
