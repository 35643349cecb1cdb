// The program that is being checked, and the processes that outlive a single check. None of them
// outlives the run, so nothing that one save's code made or loaded can reach the next.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { BroadcastChannel } from "node:worker_threads";
import type { BuildFailure } from "esbuild";
import type { BrowserHost } from "../../shared/workbook/browser/browser-host.ts";
import type { Job } from "../../shared/workbook/check/results.ts";
import { ROOT, showPath } from "../../shared/workbook/paths.ts";
import { type CompileOptions, compile, type Program } from "../../shared/workbook/run/compile.ts";
import { nearestManifest } from "../../shared/workbook/run/manifest.ts";
import { cureForImport, missingPackage } from "../../shared/workbook/run/missing-files.ts";
import { showBuildError } from "../../shared/workbook/run/places.ts";
import { type ServerProcess, serverSpares } from "../../shared/workbook/run/server-process.ts";
import { Spares } from "../../shared/workbook/run/spares.ts";
import {
  Subprocess,
  stopAllSubprocesses,
  temporaryFolder,
} from "../../shared/workbook/run/subprocess.ts";
import {
  type Objection,
  stopTypeChecker,
  typeErrors,
} from "../../shared/workbook/run/type-check.ts";
import { cannotCheck, fail } from "./blame.ts";

export type Browser = Subprocess<BrowserHost>;

export const browserSpares = new Spares<BrowserHost>(
  () => Subprocess.start(join(ROOT, "shared", "workbook", "browser", "browser-host.ts")),
  1,
);

/** One run of a step's checks on one program. */
export class Run {
  cancelled = false;
  /** Why the checks that are left will not run. */
  halted?: string;
  /** The name of the first check that failed. */
  firstFailure?: string;
  /** How long to wait for a reply, once the server has nothing left to do. */
  patienceMs = 1000;
  /** How long to wait for a server that is connecting somewhere, or running a command. */
  busyLimitMs = 5000;
  /** Holds each check's scratch copy of the program, and its DATA_DIR. */
  readonly scratch = temporaryFolder();
  #ended = false;
  #server?: Promise<ServerProcess>;
  #browser?: Promise<Browser>;
  #objections?: Promise<Objection[]>;
  #programs = new Map<string, Promise<Program>>();

  constructor(readonly job: Job) {}

  program(entry: string, options: CompileOptions): Promise<Program> {
    const key = JSON.stringify([entry, options]);
    const all = { checked: true, sharedChat: true, ...options };
    const program = this.#programs.get(key) ?? compile(entry, all).catch((e) => this.#refuse(e));
    this.#programs.set(key, program);
    return program;
  }

  /** What TypeScript objects to. Only code in steps/ is held to the workbook's settings. */
  objections(): Promise<Objection[]> {
    const { kind, folder } = this.job.target;
    this.#objections ??= kind === "step" ? typeErrors(folder) : Promise.resolve([]);
    return this.#objections;
  }

  /** A process for the server. The last check's is used again if it left nothing behind. */
  async serverProcess(): Promise<ServerProcess> {
    const last = await this.#server;
    if (last && !last.death) return last;
    this.#server = serverSpares.take();
    // A program that needs a second process is likely to need a third.
    if (last) void serverSpares.prepare();
    return this.#server;
  }

  /** The process that this run's pages are in. */
  browserProcess(): Promise<Browser> {
    this.#browser ??= browserSpares.take();
    return this.#browser;
  }

  async cancel(): Promise<void> {
    if (this.cancelled || this.#ended) return;
    this.cancelled = true;
    this.halted = "The check was cancelled.";
    await this.#stopProcesses();
  }

  async end(): Promise<void> {
    this.#ended = true;
    await Promise.allSettled([this.#stopProcesses(), this.#objections]);
    this.removeScratch();
    if (!this.job.keepWarm) return stopEverything();
    await Promise.all([serverSpares.replaceTaken(), browserSpares.replaceTaken()]);
  }

  removeScratch(): void {
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  async #stopProcesses(): Promise<void> {
    await Promise.all([this.#server, this.#browser].map(async (host) => (await host)?.stop()));
  }

  #refuse(failure: BuildFailure): never {
    const { errors } = failure;
    if (!errors) throw failure;
    const { entry, folder, kind } = this.job.target;
    const { missing, from } = errors[0].detail ?? {};
    const got = showBuildError(errors, folder);
    if (!missing) fail({ mistake: "does-not-compile", got });

    const name = missingPackage(missing, from);
    const manifest = nearestManifest(entry);
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
    // A program that came without its package.json may well have had this package.
    if (kind === "path" && name && (declared.length === 0 || declared.includes(name))) {
      const command = declared.length > 0 ? "npm install" : `npm install ${name}`;
      const where = showPath(manifest.folder ?? dirname(entry));
      cannotCheck(`The package "${name}" is not installed. Run ${command} in ${where}.`);
    }
    const cure = cureForImport(missing, from);
    fail({ mistake: "crashes-on-start", got: cure ? `${got}\n${cure}` : got });
  }
}

let current: Run;
let channel: BroadcastChannel | undefined;

/** What else to stop when the last check is over, such as a database. */
export const atTheEnd: (() => Promise<unknown>)[] = [];

export const currentRun = (): Run => current;

export function beginRun(job: Job & { channel?: string }): Run {
  current = new Run(job);
  if (job.channel && !channel) {
    channel = new BroadcastChannel(job.channel);
    channel.onmessage = async ({ data }) => {
      await current.cancel();
      if (data !== "close") return;
      await stopEverything();
      current.removeScratch();
      channel.postMessage("closed");
    };
  }
  return current;
}

async function stopEverything(): Promise<void> {
  await Promise.all([serverSpares.prepare(0), browserSpares.prepare(0)]);
  await Promise.all([stopAllSubprocesses(), stopTypeChecker()]);
  await Promise.all(atTheEnd.splice(0).map((stop) => stop()));
}
