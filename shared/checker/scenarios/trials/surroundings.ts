// Time, chance and a page's globals, for trials that arrange those themselves.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { advanceClock, type Clock } from "../../process/clock.ts";
import { forgiveUnawaited, takeSlip } from "./endings.ts";

/** Changes what is around the learner's code for one trial. Gives a function that undoes that. */
export type Surroundings = () => () => void;

/** While a step is `atWork`, the checker leaves the clock alone, and takes no wait for a hang. */
export const { clock, atWork } = Reflect.get(globalThis, "__workbook") as {
  clock: Clock;
  atWork(step: Promise<unknown>): Promise<void>;
};

/** Long enough for code that does not await to get ahead, and no timer is needed. */
export async function aMoment(): Promise<void> {
  for (let i = 0; i < 50; i++) await undefined;
}

export const endOfTurn = (): Promise<void> => atWork(new Promise((done) => setImmediate(done)));

/** Lets promises settle, and then moves the clock on. */
export async function pass(ms = 0): Promise<void> {
  await endOfTurn();
  await atWork(
    advanceClock(clock, ms, (thrown) => {
      throw thrown;
    }),
  );
  await endOfTurn();
}

/** Frees all that nothing refers to, so that a `WeakRef` shows what the learner's code keeps. */
export async function collectGarbage(): Promise<void> {
  await endOfTurn();
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  setFlagsFromString("--no-expose-gc");
}

/**
 * Runs `start`, and notes the two functions that end each promise that it makes. From Node 26, such
 * a function lets go of its promise once it is called, so the result no longer shows that it is kept.
 */
export function notingResolvers<T>(start: () => T): [T, WeakRef<object>[]] {
  const real = Promise;
  const made: WeakRef<object>[] = [];
  globalThis.Promise = new Proxy(real, {
    construct: (_, [executor]) =>
      new real((...ends) => {
        made.push(...ends.map((end) => new WeakRef(end)));
        executor(...ends);
      }),
  });
  try {
    return [start(), made];
  } finally {
    globalThis.Promise = real;
  }
}

/** The same chance each time, and the checks' clock behind `performance.now`. */
export const steady: Surroundings = () => {
  const { random } = Math;
  let seed = 20_240_229;
  Math.random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  Object.assign(performance, { now: clock.performance.now });
  return () => {
    Math.random = random;
    Reflect.deleteProperty(performance, "now");
  };
};

/** The checks' clock under the names that a page has for it. */
export const inPage: Surroundings = () => {
  Object.assign(globalThis, { window: { ...clock, performance, crypto } });
  return () => Reflect.deleteProperty(globalThis, "window");
};

/** Does the work as a page at a plain http:// address would: with no `crypto.randomUUID`. */
export async function overPlainHttp(work: () => Promise<string>): Promise<string> {
  forgiveUnawaited();
  Object.defineProperty(crypto, "randomUUID", { value: undefined, configurable: true });
  try {
    return await work();
  } catch (error) {
    return `${error}`;
  } finally {
    // Here a function that is missing is the answer, and no slip.
    takeSlip();
    Reflect.deleteProperty(crypto, "randomUUID");
  }
}
