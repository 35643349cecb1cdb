// The process that a learner's server runs in. It loads the packages before there is a program,
// and can run a program many times, each time from nothing.
import { IncomingMessage, ServerResponse } from "node:http";
import { dirname, join } from "node:path";
import * as realPromises from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { FOLDER, serve } from "./child.ts";
import { advanceClock, createClock, nextTimerIn, timeoutSignal } from "./clock.ts";
import { Leftovers } from "./leftovers.ts";
import { closeListeners, type Listener, listeners, redirectListening } from "./listening.ts";
import { forget, observe, probe, spy, waitsForDatabase } from "./probes.ts";
import { destroySockets, type Pulse, takePulse } from "./pulse.ts";

export interface Launch {
  /** The bundle's name in this process's folder. */
  file: string;
  entry: string;
  packages: Record<string, string>;
  env: Record<string, string>;
  /** The time on the checker's clock. Without it the program is served, not checked. */
  now?: number;
}

let clock = createClock();
let loading = false;
let leftovers: Leftovers | undefined;
const ownEnv = { ...process.env };
/** What a program finds as `__workbook`. The compiler leads its timers here. */
const given = { clock, promises: {}, spy, timeoutSignal: (ms: number) => timeoutSignal(clock, ms) };

const sleep = (ms: number, value?: unknown, options?: { signal?: AbortSignal }) =>
  new Promise((resolve, reject) => {
    const timer = clock.setTimeout(resolve, ms, value);
    options?.signal?.addEventListener("abort", () => {
      clock.clearTimeout(timer);
      reject(new DOMException("The operation was aborted", "AbortError"));
    });
  });

const promises = {
  ...realPromises,
  setTimeout: sleep,
  scheduler: {
    wait: (ms: number, options?: { signal?: AbortSignal }) => sleep(ms, undefined, options),
    yield: () => realPromises.scheduler.yield(),
  },
};

/** Makes `req.setTimeout` and `res.setTimeout`, which some long polls use, follow the clock. */
function fakeTimeout(this: IncomingMessage | ServerResponse, ms: number, callback?: () => void) {
  const res: ServerResponse = this instanceof ServerResponse ? this : Reflect.get(this, "res");
  if (callback) this.on("timeout", callback);
  if (ms > 0) {
    const timer = clock.setTimeout(() => this.emit("timeout") || res.destroy(), ms);
    res.once("close", () => clock.clearTimeout(timer));
  }
  return this;
}

function crash(thrown: unknown): void {
  process.nextTick(() => {
    throw thrown;
  });
}

const api = {
  async launch({ file, entry, packages, env, now }: Launch): Promise<void> {
    Object.assign(process.env, env);
    process.argv[1] = entry;
    process.chdir(dirname(entry));
    if (now !== undefined) {
      // These two do not wait for time to pass, so they stay real when "node:timers" is imported.
      clock = Object.assign(createClock(now), { setImmediate, clearImmediate });
      Object.assign(globalThis, { __workbook: Object.assign(given, { clock, promises }) });
      for (const { prototype } of [IncomingMessage, ServerResponse]) {
        Object.assign(prototype, { setTimeout: fakeTimeout });
      }
      forget();
      // A new probe changes a package, and must not be taken for the program's doing.
      if (probe(packages)) leftovers = undefined;
    }
    leftovers ??= new Leftovers();
    loading = true;
    const loaded = import(pathToFileURL(join(FOLDER, file)).href).catch(crash).finally(() => {
      loading = false;
    });
    // Most programs load at once, and then the parent need not keep asking.
    await Promise.race([loaded, realPromises.setTimeout(20, undefined, { ref: false })]);
  },

  async pulse(): Promise<Pulse & { listeners: Listener[]; loading: boolean }> {
    const pulse = await takePulse();
    const waiting = process
      .getActiveResourcesInfo()
      .some((name) => /^(FSReq|CloseReq|GetAddrInfo|ProcessWrap)/.test(name));
    const busy = pulse.busy || waiting || waitsForDatabase();
    return { ...pulse, busy, nextTimer: nextTimerIn(clock), listeners: listeners(), loading };
  },

  advance: (ms: number): Promise<void> => advanceClock(clock, ms, crash),

  observe,

  /** Ends the program. Gives true if it left nothing that could change another run. */
  async unload(): Promise<boolean> {
    // Windows cannot move or delete a folder that a process is in.
    process.chdir(dirname(FOLDER));
    closeListeners();
    destroySockets();
    await takePulse();
    clock.reset();
    const clean = !loading && (leftovers?.tidy() ?? true);
    for (const name of Object.keys(process.env)) if (!(name in ownEnv)) delete process.env[name];
    Object.assign(process.env, ownEnv);
    return clean;
  },
};

export type ServerHost = typeof api;

await import(pathToFileURL(join(FOLDER, "chat.mjs")).href);
// esbuild starts a process of its own at its first use, which would be after a save.
(await import("esbuild")).transform("");
redirectListening();
serve(api);
