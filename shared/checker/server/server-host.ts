// The process that a learner's server runs in. It loads the packages before there is a program,
// and runs one program many times, each time from nothing.

import { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import * as realPromises from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { type BuildOptions, transform } from "esbuild";
import { SHORTCUT_MS, WARM_UP_ROUNDS } from "../limits.ts";
import { allowBusyWaits, processorMs } from "../process/busy-wait.ts";
import { FOLDER, notify, removeIfOrphaned, serve } from "../process/child.ts";
import { advanceClock, createClock, nextTimerIn, timeoutSignal } from "../process/clock.ts";
import { countSockets, destroySockets, type ProcessStatus } from "../process/socket-counts.ts";
import { asWork, isWorking, watchBackgroundWork } from "./background-work.ts";
import { Leftovers } from "./leftovers.ts";
import { closeListeners, type Listener, listeners, redirectListening } from "./listening.ts";
import { guardNetwork } from "./network-guard.ts";
import { putPackagesOnClock } from "./package-clock.ts";
import { buildPage } from "./page-bundler.ts";
import { forget, observe, probe, spy, waitsForDatabase } from "./probes.ts";
import { guardChildren, notePort, type Reach } from "./reach.ts";
import { watchFaults } from "./route-errors.ts";
import { copyOnDemand, ScratchCopy } from "./scratch-copy.ts";
import { socketServers } from "./socket-probes.ts";
import { serveAndAsk } from "./warm-up.ts";

export interface Launch {
  /** The bundle's name in this process's folder. */
  file: string;
  entry: string;
  /** The folder that it is started in. */
  root: string;
  packages: Record<string, string>;
  files: string[];
  env: Record<string, string | undefined>;
  /** Without this it is served. */
  checked?: Checked;
}

interface Checked {
  /** The time on the checker's clock. */
  now: number;
  /** The folder for its copy. */
  scratch: string;
  /** The whole app, of which `root` may be only a part. */
  folder: string;
  reach: Reach;
}

let clock = createClock();
let loading = false;
let leftovers: Leftovers | undefined;
let copy: ScratchCopy | undefined;
let reach: Reach | undefined;
/** A trial has ended a step since the last `status`, so a wait of its own is a new one. */
let hasMovedOn = false;
const ownEnv = { ...process.env };
/** What a program finds as `__workbook`. The compiler leads its timers and its paths here. */
const given = {
  spy,
  atWork: (step: Promise<unknown>) => asWork(step).finally(() => (hasMovedOn = true)),
  timeoutSignal: (ms: number) => timeoutSignal(clock, ms),
  pageBundler: { build: (options: BuildOptions) => buildPage(options, copy) },
};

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

/** Gives the program a clock and files of its own, and starts to observe it. */
function setUpCheck({ root, files, packages }: Launch, checked: Checked): void {
  const { now, scratch, folder } = checked;
  if (!reach) putPackagesOnClock(() => clock);
  reach = checked.reach;
  guardChildren(reach, FOLDER);
  // A server that is restarted within a check finds its files as it left them.
  if (copy?.folder !== scratch) {
    copy = new ScratchCopy(scratch, [dirname(scratch), FOLDER]);
    removeIfOrphaned(dirname(scratch));
    for (const each of new Set([root, folder])) copy.fill(each);
  }
  const places = files.map((file, i) => {
    const path = copy?.placeOf(file) ?? file;
    return [`f${i}`, { url: pathToFileURL(path).href, path, folder: dirname(path) }];
  });
  // These two do not wait for time to pass, so they stay real when "node:timers" is imported.
  clock = allowBusyWaits(Object.assign(createClock(now), { setImmediate, clearImmediate }));
  Object.assign(given, { clock, promises, files: Object.fromEntries(places) });
  for (const { prototype } of [IncomingMessage, ServerResponse]) {
    Object.assign(prototype, { setTimeout: fakeTimeout });
  }
  forget();
  // A new probe changes a package, and must not be taken for the program's doing.
  if (probe(packages)) leftovers = undefined;
}

const isActive = (kind: RegExp): boolean =>
  process.getActiveResourcesInfo().some((name) => kind.test(name));

function markedListeners(): Listener[] {
  const own = socketServers().flatMap(({ hasOwnPort, port }) => (hasOwnPort ? [port] : []));
  return listeners().map((each) => ({ ...each, isSocketOnly: own.includes(each.port) }));
}

const api = {
  async launch(launch: Launch): Promise<void> {
    const { file, entry, root, env, checked } = launch;
    if (checked) setUpCheck(launch, checked);
    else if (launch.packages.express) {
      watchFaults(createRequire(import.meta.url)(launch.packages.express), notify);
    }
    process.argv[1] = copy?.placeOf(entry) ?? entry;
    process.chdir(copy?.placeOf(root) ?? root);
    Object.assign(process.env, { ...env, PWD: process.cwd() });
    leftovers ??= new Leftovers();
    loading = true;
    const loaded = import(pathToFileURL(join(FOLDER, file)).href).catch(crash).finally(() => {
      loading = false;
    });
    // Most programs load at once, and then the parent need not keep asking.
    await Promise.race([loaded, realPromises.setTimeout(SHORTCUT_MS, undefined, { ref: false })]);
  },

  async status(): Promise<ProcessStatus & { listeners: Listener[]; loading: boolean }> {
    const counts = await countSockets();
    const waitsOutside =
      counts.waitsOutside || isActive(/^(GetAddrInfo|ProcessWrap)/) || waitsForDatabase();
    const [working, nextTimer] = [isWorking() || hasMovedOn, nextTimerIn(clock)];
    hasMovedOn = false;
    return { ...counts, waitsOutside, working, nextTimer, listeners: markedListeners(), loading };
  },

  /** The signs of work that `status` cannot show, such as a package's own threads or timers. */
  effort: () => ({
    processorMs: processorMs(),
    hasChild: isActive(/^ProcessWrap/),
    hasRealTimer: isActive(/^Timeout/),
  }),

  advance: (ms: number): Promise<void> => advanceClock(clock, ms, crash),

  /** Sets the clock forward, and its timers with it, so that none runs. */
  skip: (ms: number): void => clock.setSystemTime(clock.now + ms),

  observe,

  /** Ends the program. Gives true if it left nothing that could change another run. */
  async unload(): Promise<boolean> {
    // Windows cannot move or delete a folder that a process is in.
    process.chdir(dirname(FOLDER));
    closeListeners();
    destroySockets();
    await countSockets();
    clock.reset();
    const clean = !loading && !isWorking() && (leftovers?.tidy() ?? true);
    for (const name of Object.keys(process.env)) if (!(name in ownEnv)) delete process.env[name];
    Object.assign(process.env, ownEnv);
    return clean;
  },
};

export type ServerHost = typeof api;

Object.assign(globalThis, { __workbook: given });
await import(pathToFileURL(join(FOLDER, "chat.mjs")).href);
// esbuild starts a process of its own at its first use, which would be after a save.
void transform("");
copyOnDemand(() => copy);
watchBackgroundWork();
guardNetwork(() => reach);
redirectListening(({ asked, port }) => reach && notePort(reach, asked, port));
await serve(api, { round: () => serveAndAsk(api.status), rounds: WARM_UP_ROUNDS.server });
