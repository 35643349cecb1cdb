// The program that is being checked, and the processes that outlive a single check.
import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BroadcastChannel } from "node:worker_threads";
import type { BuildFailure } from "esbuild";
import type { BrowserHost } from "../../shared/workbook/browser/browser-host.ts";
import type { Job } from "../../shared/workbook/check/results.ts";
import { ROOT, showPath } from "../../shared/workbook/paths.ts";
import type { Program } from "../../shared/workbook/run/compile.ts";
import {
  type CompileOptions,
  compile,
  nearestManifest,
} from "../../shared/workbook/run/compile.ts";
import { showBuildError } from "../../shared/workbook/run/places.ts";
import type { ServerProcess } from "../../shared/workbook/run/server-process.ts";
import { newServerProcess, prepareSpare } from "../../shared/workbook/run/server-process.ts";
import { Subprocess, stopAllSubprocesses } from "../../shared/workbook/run/subprocess.ts";
import { stopTypeChecker } from "../../shared/workbook/run/type-check.ts";
import { cannotCheck, fail } from "./blame.ts";

export type Browser = Subprocess<BrowserHost>;

/** One run of a step's checks on one program. */
export class Run {
  cancelled = false;
  /** Why the checks that are left will not run. */
  halted?: string;
  /** The name of the first check that failed. */
  firstFailure?: string;
  /** How long to wait for a reply, once the server has nothing left to do. */
  patienceMs = 1000;
  /** How long to wait for a server that is reading a file or running a command. */
  busyLimitMs = 5000;
  /** Holds each check's DATA_DIR, so that none opens the learner's own database. */
  readonly dataFolder = join(tmpdir(), `chat-workbook-data-${randomUUID()}`);
  #ended = false;
  #server?: ServerProcess;
  #programs = new Map<string, Promise<Program>>();

  constructor(readonly job: Job) {}

  program(entry: string, options: CompileOptions): Promise<Program> {
    const key = JSON.stringify([entry, options]);
    const all = { fakeClock: true, sharedChat: true, ...options };
    const program = this.#programs.get(key) ?? compile(entry, all).catch((e) => this.#refuse(e));
    this.#programs.set(key, program);
    return program;
  }

  /** A process for the server. The last one is used again if its program left nothing behind. */
  async serverProcess(): Promise<ServerProcess> {
    if (!this.#server || this.#server.death) this.#server = await newServerProcess();
    return this.#server;
  }

  async cancel(): Promise<void> {
    if (this.cancelled || this.#ended) return;
    this.cancelled = true;
    this.halted = "The check was cancelled.";
    await this.#server?.stop();
  }

  async end(): Promise<void> {
    this.#ended = true;
    // No process serves two runs, so nothing that these files made or loaded can reach the next.
    await this.#server?.stop();
    rmSync(this.dataFolder, { recursive: true, force: true, maxRetries: 5 });
    if (!this.job.keepWarm) return stopEverything();
    await prepareSpare();
  }

  #refuse(failure: BuildFailure): never {
    const { errors } = failure;
    if (!errors) throw failure;
    const { entry, folder, kind } = this.job.target;
    const missing = errors[0].detail?.missing;
    const { dependencies, devDependencies } = nearestManifest(entry);
    const declared = Object.keys({ ...dependencies, ...devDependencies });
    // A program that came without its package.json may well have had this package.
    const mayHaveIt =
      (declared.length === 0 && /^[@\w]/.test(missing ?? "")) ||
      declared.some((name) => `${missing}/`.startsWith(`${name}/`));
    if (kind === "path" && mayHaveIt) {
      cannotCheck(
        `The package "${missing}" is not installed. Run npm install ${declared.length > 0 ? "" : `${missing} `}in ${showPath(folder)}.`,
      );
    }
    const mistake = missing ? "crashes-on-start" : "does-not-compile";
    fail({ mistake, got: showBuildError(errors, folder) });
  }
}

let current: Run;
let browser: Promise<Browser> | undefined;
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
      channel.postMessage("closed");
    };
  }
  return current;
}

/** The process that pages run in. It is slow to start, so it serves many checks. */
export async function browserProcess(): Promise<Browser> {
  if ((await browser)?.death) browser = undefined;
  browser ??= Subprocess.start(join(ROOT, "shared", "workbook", "browser", "browser-host.ts"));
  return browser;
}

async function stopEverything(): Promise<void> {
  await browser;
  await Promise.all([stopAllSubprocesses(), stopTypeChecker()]);
  await Promise.all(atTheEnd.splice(0).map((stop) => stop()));
}
