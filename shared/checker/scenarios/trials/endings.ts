// How a call of the learner's code ends. A slip is an error such as a misspelled name: it is shown
// with its line, where an error that was thrown on purpose is judged by the trial.
import { CallError } from "../../../chat/calls/call-error.ts";

const SLIP =
  /^ReferenceError|^TypeError: (Cannot \w+ propert|Assignment|.* is not (a function|iterable))/;

/** The first slip that a promise was rejected with. */
let notedSlip: unknown;

export const isSlip = (error: unknown): boolean => error instanceof Error && SLIP.test(`${error}`);

/** Gives the slip that was noted, if any. The trial then does not end with it. */
export function takeSlip(): unknown {
  const slip = notedSlip;
  notedSlip = undefined;
  return slip;
}

/** For trials whose result shows a promise that nobody awaits. That says more than a crash would. */
export function forgiveUnawaited(): void {
  process.on("unhandledRejection", () => {});
}

/** A rejection that nobody waits for is a slip. As a crash, it would be explained as a server's. */
export const unawaitedAsSlip = (): (() => void) => {
  const note = (error: unknown): void => {
    notedSlip ??= error || new Error("A promise was rejected, and nothing was waiting for it.");
  };
  process.on("unhandledRejection", note);
  return () => process.off("unhandledRejection", note);
};

/** True if a promise was rejected on purpose, and the one that was given still waits. */
export function wasDropped(state: string): boolean {
  if (state !== "still waits" || !notedSlip || isSlip(notedSlip)) return false;
  return Boolean(takeSlip());
}

/** A factory of the learner's. If it returns no function, that is said in place of a TypeError. */
export function factory<Args extends unknown[], Made>(name: string, make: (...args: Args) => Made) {
  return (...args: Args): Made => {
    const made = make(...args);
    if (typeof made === "function") return made;
    throw new Error(`${name} must return a function. It returned ${made}.`);
  };
}

/** How a call ended: with `result`, or with what was `thrown`, whose message is `error`. */
export async function ending<T>(
  call: () => T,
): Promise<{ result?: Awaited<T>; error?: string; thrown?: unknown }> {
  try {
    return { result: await call() };
  } catch (error) {
    // This is a slip in the code. Let through, it is shown with its line.
    if (SLIP.test(`${error}`)) throw error;
    return { error: `${Object(error).message ?? error}`, thrown: error };
  }
}

/** Follows a promise without waiting for it, since a wrong one may never settle. */
export function follow(promise: unknown): () => string {
  if (typeof Object(promise).then !== "function") return () => "is not a promise";
  let state = "still waits";
  Promise.resolve(promise).then(
    (result) => {
      state = `gives ${JSON.stringify(result)}`;
    },
    (error) => {
      if (isSlip(error)) notedSlip ??= error;
      if (error instanceof CallError) state = `rejects with the code "${error.code}"`;
      else state = `rejects with ${error instanceof Error ? error : JSON.stringify(error)}`;
    },
  );
  return () => state;
}

/** For a `follow` of a function that may throw, where it should give a promise that rejects. */
export function followOrThrow(begin: () => () => string): () => string {
  try {
    return begin();
  } catch (error) {
    if (isSlip(error)) throw error;
    return () => "throws, and gives no promise";
  }
}
