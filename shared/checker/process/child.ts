// The other end of `Subprocess`: this runs in the process that holds the learner's code.

import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import { HEARTBEAT_MS } from "../limits.ts";
import { freeMemory } from "./free-memory.ts";
import { makeBlocking } from "./node-internals.ts";
import type { Exit, Methods } from "./subprocess.ts";

export const FOLDER = dirname(process.argv[1]);

export function describeThrown(thrown: unknown): { message: string; stack: string } {
  const { name, message, stack } = Object(thrown);
  if (typeof message !== "string") return { message: inspect(thrown), stack: "" };
  return { message: `${name}: ${message}`, stack: String(stack ?? "") };
}

/** Tells the parent something that it has not asked for. */
export function notify(notice: unknown): void {
  process.send?.({ notice }, () => {});
}

/** Two numbers that the watchdog reads: a count that rises, and the long calls in progress. */
const heartbeat = new Int32Array(new SharedArrayBuffer(8));
let watchdog: Worker | undefined;

/** Runs a call that holds the thread and will end, such as a hash. It is not taken for a loop. */
export function duringLongCall<T>(call: () => T): T {
  Atomics.add(heartbeat, 1, 1);
  try {
    return call();
  } finally {
    Atomics.add(heartbeat, 0, 1);
    Atomics.sub(heartbeat, 1, 1);
  }
}

/** Has this folder deleted too, if the parent is killed before it can do so. */
export function removeIfOrphaned(folder: string): void {
  watchdog?.postMessage({ remove: folder });
}

/** The workbook's own work, which makes later work quicker. */
export interface WarmUp {
  round(): Promise<void>;
  /** The first is always played, since it loads what is loaded late. The rest need idle time. */
  rounds: number;
}

const told = (order: string): Promise<void> =>
  new Promise((resolve) => process.on("message", (message) => message === order && resolve()));

/** Answers the parent's calls, and leaves word of why the process ended. */
export async function serve(api: Methods, { round, rounds }: WarmUp): Promise<void> {
  Error.stackTraceLimit = 40;
  for (const stream of [process.stdout, process.stderr]) makeBlocking(stream);
  const workerData = { heartbeat, folder: FOLDER, parent: process.ppid };
  watchdog = new Worker(join(FOLDER, "watchdog.mjs"), { workerData });
  watchdog.unref();
  process.on("disconnect", () => watchdog?.postMessage("orphaned"));

  let isWanted = false;
  const wanted = told("wake").then(() => (isWanted = true));
  const mayGoOn = Promise.race([told("warm up"), wanted]);
  await round();
  await mayGoOn;
  for (let left = rounds - 1; left > 0 && !isWanted; left--) {
    // That also drops some compiled code, which the last rounds bring back.
    if (left === Math.min(rounds - 1, 4)) await freeMemory();
    await round();
  }
  await wanted;
  // The watchdog judges nothing before the first beat, so the start above is never blamed.
  Atomics.add(heartbeat, 0, 1);
  setInterval(() => Atomics.add(heartbeat, 0, 1), HEARTBEAT_MS).unref();

  let exit: Exit | undefined;
  process.on("uncaughtException", (thrown) => {
    // A program with a listener of its own survives in Node, so it does here.
    if (process.listenerCount("uncaughtException") > 1) return;
    exit = { kind: "threw", ...describeThrown(thrown) };
    process.exit(1);
  });
  process.on("exit", (code) => {
    exit ??= { kind: "exited", message: `process.exit(${code})`, stack: `${new Error().stack}` };
    writeFileSync(join(FOLDER, "exit.json"), JSON.stringify(exit));
  });

  const send = process.send?.bind(process) ?? (() => false);
  process.on("message", async (message: { call: number; method: string; args: never[] }) => {
    const { call, method, args } = message;
    try {
      send({ call, value: await api[method](...args) }, () => {});
    } catch (error) {
      send({ call, error: inspect(error) }, () => {});
    }
  });
  send("ready", () => {});
}
