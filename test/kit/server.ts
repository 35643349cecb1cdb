import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { CompileOptions, Program } from "../../shared/workbook/run/compile.ts";
import type { Listener } from "../../shared/workbook/run/listening.ts";
import { serverImportInPages } from "../../shared/workbook/run/page-imports.ts";
import { type Places, showBuildError, showPlace } from "../../shared/workbook/run/places.ts";
import {
  describeDeath,
  launch,
  mainListener,
  placesOf,
  type ServerProcess,
} from "../../shared/workbook/run/server-process.ts";
import { type Blame, fail } from "./blame.ts";
import type { Run } from "./job.ts";

export interface StartOptions extends Pick<CompileOptions, "aliases" | "spyOn"> {
  /** A program to run in place of the learner's own entry file. */
  entry?: string;
  env?: Record<string, string>;
}

/** The port that the server is told to use, and that its pages believe they are on. */
export const PORT = 3000;

/** The learner's server, in a process of its own. */
export class Server {
  /** Where it really listens, or undefined while it is down. */
  port?: number;
  listeners: Listener[] = [];
  process?: ServerProcess;
  #program: Program;
  #places: Places;
  #listened = false;
  #dataName = randomUUID();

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
    const DATA_DIR = join(this.run.dataFolder, this.#dataName);
    const usual = { PORT: `${PORT}`, HOST: "127.0.0.1", DATA_DIR };
    await launch(this.process, this.#program, { ...usual, ...env }, now);

    let [waited, idleSince, idleRounds] = [0, performance.now(), 0];
    const deadline = performance.now() + 8000;
    for (;;) {
      const { listeners, loading, busy, nextTimer } = await this.process.call("pulse");
      if (listeners.length > 0 && !(busy && loading)) {
        this.listeners = listeners;
        this.port = mainListener(listeners, PORT)?.port;
        this.#listened = true;
        return waited;
      }
      if (busy) [idleSince, idleRounds] = [performance.now(), 0];
      const idle = ++idleRounds > 3;
      if (idle && nextTimer !== null && waited < 10_000) {
        waited += Math.max(nextTimer, 50);
        await this.process.call("advance", Math.max(nextTimer, 50));
      } else if (
        performance.now() > Math.min(deadline, idleSince + (loading ? 3000 : 300)) &&
        idle
      ) {
        const got = loading
          ? "It never finished loading."
          : "It ran to its end, and did not listen.";
        fail({ mistake: "never-listens", expected: "a server that listens on a port", got });
      } else if (performance.now() > deadline) {
        fail({ mistake: "never-listens", got: "It was still loading after 8 seconds." });
      } else if (idle) await sleep(5);
    }
  }

  async stop(): Promise<void> {
    const { process } = this;
    this.port = undefined;
    this.process = undefined;
    const clean = await process?.call("unload").catch(() => false);
    if (!clean) await process?.stop();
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
