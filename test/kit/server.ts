import { randomUUID } from "node:crypto";
import { join, parse, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { CompileOptions, Program } from "../../shared/workbook/run/compile.ts";
import type { Listener } from "../../shared/workbook/run/listening.ts";
import { serverImportInPages } from "../../shared/workbook/run/page-imports.ts";
import { type Places, showBuildError, showPlace } from "../../shared/workbook/run/places.ts";
import { ScratchCopy } from "../../shared/workbook/run/scratch-copy.ts";
import {
  describeDeath,
  launch,
  mainListener,
  placesOf,
  type ServerProcess,
} from "../../shared/workbook/run/server-process.ts";
import { WORK_LIMIT_MS } from "../../shared/workbook/run/subprocess.ts";
import { type Blame, fail } from "./blame.ts";
import type { Run } from "./job.ts";
import { stillWorking } from "./quiet.ts";

export interface StartOptions extends Pick<CompileOptions, "aliases" | "spyOn"> {
  /** A program to run in place of the learner's own entry file. */
  entry?: string;
  env?: Record<string, string>;
}

/** The port that the server is told to use, and that its pages believe they are on. */
export const PORT = 3000;

/** Packages that keep nothing from one check to the next, or whose changes `Leftovers` sees. */
const STATELESS = [
  "express",
  "body-parser",
  "cors",
  "websocket",
  "ws",
  "esbuild",
  "pg",
  "@sinonjs/fake-timers",
];
const LOOK_EVERY_MS = 100;
/** What a process uses between two looks when it only answers them. */
const IDLE_PROCESSOR_MS = 3;
/** A program that has computed this much, and shows nothing for it, is going round in circles. */
const ENDLESS_PROCESSOR_MS = 10_000;

/** The learner's server, in a process of its own. */
export class Server {
  /** Where it really listens, or undefined while it is down. */
  port?: number;
  listeners: Listener[] = [];
  process?: ServerProcess;
  #program: Program;
  #places: Places;
  #listened = false;
  #name = randomUUID().slice(0, 8);

  constructor(
    private readonly run: Run,
    private readonly options: StartOptions,
  ) {}

  /** Runs the program from nothing until it listens. Gives the milliseconds that its timers took. */
  async start(now: number): Promise<number> {
    const { entry = this.run.job.target.entry, env, ...options } = this.options;
    this.#program = await this.run.program(entry, options);
    this.#places = placesOf(this.#program);
    this.process = await this.run.serverProcess();
    this.process.printedBytes = 0;
    const DATA_DIR = join(this.run.scratch, `${this.#name}-data`);
    await launch(this.process, this.#program, {
      root: this.run.job.target.root,
      env: { PORT: `${PORT}`, HOST: "127.0.0.1", DATA_DIR, ...env },
      checked: { now, scratch: join(this.run.scratch, this.#name) },
    });

    let [waited, idleRounds] = [0, 0];
    const deadline = performance.now() + WORK_LIMIT_MS;
    const listens = async () => (await this.process.call("pulse")).listeners.length > 0;
    for (;;) {
      const { listeners, loading, busy, working, nextTimer } = await this.process.call("pulse");
      if (listeners.length > 0 && !((busy || working) && loading)) {
        this.listeners = listeners;
        this.port = mainListener(listeners, PORT)?.port;
        this.#listened = true;
        return waited;
      }
      if (busy || working) {
        if (performance.now() > deadline) stillWorking();
        idleRounds = 0;
        await sleep(1);
      } else if (++idleRounds <= 3) continue;
      else if (nextTimer !== null && waited < 10_000) {
        waited += Math.max(nextTimer, 50);
        await this.process.call("advance", Math.max(nextTimer, 50));
      } else if (!(await this.untilIdle(loading ? 3000 : 300, listens))) {
        const got = loading
          ? "It never finished loading."
          : "It ran to its end, and did not listen.";
        fail({ mistake: "never-listens", expected: "a server that listens on a port", got });
      }
    }
  }

  /**
   * For work that a pulse cannot show, such as a package's own threads. Waits until `done`, or
   * until the process has shown no effort for `idleMs`, and says which.
   */
  async untilIdle(idleMs: number, done: () => unknown): Promise<boolean> {
    const [began, first] = [performance.now(), await this.process.call("effort")];
    for (let before = first, idle = 0; idle < idleMs; ) {
      await sleep(LOOK_EVERY_MS);
      const now = await this.process.call("effort");
      if (await done()) return true;
      const waited = performance.now() - began;
      if (waited > WORK_LIMIT_MS) stillWorking();
      const computes =
        now.processorMs - before.processorMs > IDLE_PROCESSOR_MS &&
        now.processorMs - first.processorMs < ENDLESS_PROCESSOR_MS;
      const sleeps = now.hasRealTimer && !this.#listened && waited < 10_000;
      idle = computes || sleeps || now.hasChild ? 0 : idle + LOOK_EVERY_MS;
      before = await this.process.call("effort");
    }
    return false;
  }

  async stop(): Promise<void> {
    const { process } = this;
    this.port = undefined;
    this.process = undefined;
    const packages = Object.keys(this.#program?.packages ?? {});
    const reusable = packages.every((name) => STATELESS.includes(name));
    const clean = reusable && (await process?.call("unload").catch(() => false));
    if (!clean) await process?.stop();
  }

  /** A text that may name files in the scratch copy, with the learner's own in their place. */
  withOwnPaths(text: string): string {
    const copy = new ScratchCopy(join(this.run.scratch, this.#name));
    const { root } = parse(this.run.job.target.root);
    return text.replaceAll(join(copy.placeOf(root), sep), root);
  }

  /** What Express and the websocket package have been seen to do since the start. */
  observe() {
    return this.process.call("observe");
  }

  /** How the server's process ended, if it has. */
  crash(): Blame | undefined {
    const { death, printedBytes } = this.process ?? {};
    if (!death) return undefined;
    const hangs = death.kind === "stuck" || death.kind === "frozen";
    if (hangs) this.run.halted = "The server had to be stopped in an earlier check.";
    const mistakes = hangs
      ? ["never-listens", "never-replies"]
      : ["crashes-on-start", "crashes-on-request"];
    const got = describeDeath("The server", death, printedBytes, [this.#places]);
    return { mistake: mistakes[Number(this.#listened)], got };
  }

  /** Says where a page imports server code, if one does. */
  async importedByPage(): Promise<string | undefined> {
    const place = await serverImportInPages(this.#program);
    return place && `The page imports code that is for the server.\n${showPlace(place)}`;
  }

  /** The last error that a handler threw, with its line. A page that cannot be built has a `mistake`. */
  async lastError(
    ofLatestRequest = false,
  ): Promise<{ text: string; mistake?: string } | undefined> {
    const error = (await this.observe()).errors.at(-1);
    if (!error || (ofLatestRequest && !error.isLatest)) return undefined;
    if (error.buildErrors?.[0]?.location) {
      const isImport = error.buildErrors[0].text.startsWith("Could not resolve");
      const imported = isImport && (await this.importedByPage());
      if (imported) return { text: imported, mistake: "page-imports-server" };
      const text = showBuildError(error.buildErrors, this.run.job.target.folder);
      return { text, mistake: "does-not-compile" };
    }
    const place = this.#places.inStack(error.stack);
    const text = `${error.message.slice(0, 300)}${place ? `\n${showPlace(place)}` : ""}`;
    return { text };
  }
}
