import { join, parse, sep } from "node:path";
import type { Finding } from "../finding.ts";
import { databaseEnvironment } from "../process/environment.ts";
import type { CompileOptions, Program } from "../process/program.ts";
import type { Listener } from "../server/listening.ts";
import type { Observations } from "../server/probes.ts";
import type { Reach } from "../server/reach.ts";
import type { SentReply } from "../server/replies.ts";
import { describeRouteError, importedByPage, withinHandler } from "../server/route-error-words.ts";
import { ScratchCopy } from "../server/scratch-copy.ts";
import {
  describeExit,
  launch,
  mainListener,
  placesOf,
  type ServerProcess,
} from "../server/server-process.ts";
import { notInstalledAsDeclared, wrongVersions } from "../subject/packages.ts";
import type { Place, Places } from "../subject/places.ts";
import type { Run } from "./run.ts";
import { untilIdle, untilListening } from "./waiting.ts";

export interface StartOptions extends Pick<CompileOptions, "learner" | "spyOn"> {
  /** A program to run in place of the learner's own entry file. */
  entry?: string;
  env?: Record<string, string | undefined>;
}

/** Packages that keep nothing from one check to the next, or whose changes `Leftovers` sees. */
const STATELESS = [
  "express",
  "body-parser",
  "cors",
  "websocket",
  "ws",
  "socket.io",
  "helmet",
  "express-rate-limit",
  "escape-html",
  "uuid",
  "nanoid",
  "dotenv",
  "esbuild",
  "pg",
  "@sinonjs/fake-timers",
];

/** In another major version, these treat the same traffic in another way, and may well not crash. */
const CARRIES_TRAFFIC = ["express", "ws", "socket.io"];

/** The learner's server, in a process of its own. */
export class Server {
  /** Where it really listens, or undefined while it is down. */
  port?: number;
  listeners: Listener[] = [];
  process?: ServerProcess;
  #program?: Program;
  #places: Places[] = [];
  #listened = false;

  constructor(
    private readonly run: Run,
    /** Which of the subject's servers this is. */
    private readonly index: number,
    /** The folder for the scratch copy, which all the servers of one check share. */
    private readonly scratch: string,
    private readonly options: StartOptions,
  ) {}

  get #host(): ServerProcess {
    if (!this.process) throw new Error("The server is not running.");
    return this.process;
  }

  /** Runs the program from nothing until it listens. Gives the milliseconds that its timers took. */
  async start(now: number): Promise<number> {
    const { subject } = this.run;
    const { entry = subject.servers[this.index].entry, env, ...options } = this.options;
    const program = await this.run.program(entry, options);
    const wrong = subject.kind === "path" ? wrongVersions(entry, program.packages) : [];
    if (subject.isOwnShape && wrong.some(({ name }) => CARRIES_TRAFFIC.includes(name))) {
      throw notInstalledAsDeclared(wrong);
    }
    try {
      await this.#launch(program, now, env);
      const { listeners, waitedMs } = await untilListening(this.#host);
      [this.listeners, this.#listened] = [listeners, true];
      this.port = mainListener(listeners, subject.servers[this.index].port)?.port;
      return waitedMs;
    } catch (error) {
      throw wrong.length > 0 ? notInstalledAsDeclared(wrong) : error;
    }
  }

  /** Where it really listens for a port that it asked for. */
  portFor(asked: number): number | undefined {
    return this.port && this.listeners.find((each) => each.asked === asked)?.port;
  }

  async #launch(program: Program, now: number, env: StartOptions["env"] = {}): Promise<void> {
    const { subject } = this.run;
    const { root = subject.root, port } = subject.servers[this.index];
    [this.#program, this.#places] = [program, [placesOf(program)]];
    this.process = await this.run.serverProcess(this.index);
    this.process.printedBytes = 0;
    const usual = { PORT: `${port}`, HOST: "127.0.0.1", DATA_DIR: `${this.scratch}-data` };
    const reach = this.#reach(env.DATABASE_URL);
    await launch(this.process, program, {
      root,
      env: { ...usual, ...(env.DATABASE_URL && databaseEnvironment()), ...env },
      checked: { now, scratch: this.scratch, folder: subject.folder, reach },
    });
  }

  #reach(databaseUrl = ""): Reach {
    const { subject, refusedFile } = this.run;
    const url = URL.canParse(databaseUrl) ? new URL(databaseUrl) : undefined;
    return {
      isOwnPortsOnly: Boolean(subject.isOwnShape),
      ownPorts: subject.servers.map(({ port }) => port),
      database: url && (url.searchParams.get("host") ?? (url.hostname || process.env.PGHOST)),
      portsFile: `${this.scratch}-ports.txt`,
      refusedFile,
    };
  }

  untilIdle(idleMs: number, done: () => unknown): Promise<boolean> {
    return untilIdle(this.#host, idleMs, done);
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
    const copy = new ScratchCopy(this.scratch);
    const { root } = parse(this.run.subject.root);
    return text.replaceAll(join(copy.placeOf(root), sep), root);
  }

  /** What Express and the socket packages have been seen to do since the start. */
  observe(): Promise<Observations> {
    return this.#host.call("observe");
  }

  /** How the server's process ended, if it has. */
  crash(): (Finding & { mistake: string }) | undefined {
    const { exit, printedBytes = 0 } = this.process ?? {};
    if (!exit) return undefined;
    const hangs = exit.kind === "stuck" || exit.kind === "frozen";
    if (hangs) this.run.halted = "The server had to be stopped in an earlier check.";
    const mistakes = hangs
      ? ["never-listens", "never-replies"]
      : ["crashes-on-start", "crashes-on-request"];
    const got = describeExit("The server", exit, printedBytes, this.#places);
    return { mistake: mistakes[Number(this.#listened)], got };
  }

  /** The learner's line at which the server crashed or was stuck, where that is known. */
  crashPlace(): Place | undefined {
    return this.#places[0]?.inStack(this.process?.exit?.stack ?? "");
  }

  /** The learner's lines in a stack trace of this server's, the innermost first. */
  linesIn(stack = ""): Place[] {
    return this.#places.flatMap((places) => places.framesIn(stack)).map(({ place }) => place);
  }

  linesWith(matches: (line: string) => boolean): Place[] {
    return this.#places.flatMap((places) => places.linesWith(matches));
  }

  /**
   * The line that registers the handler which last took a request's body or a socket's message.
   * With `ifAlone`, none if a middleware or another file of the learner's may do its work.
   */
  async lastHandler(way = "any", ifAlone = false): Promise<Place | undefined> {
    if (!this.process || this.process.exit) return undefined;
    const handler = (await this.observe()).handlers[way];
    if (ifAlone && (handler?.isShared || this.#places[0].files().length > 1)) return undefined;
    return this.linesIn(handler?.stack)[0];
  }

  /** The last reply to a POST or its like, or the last 5xx, with the learner's line that sent it. */
  async lastReply(): Promise<(SentReply & { place?: Place }) | undefined> {
    const { reply } = await this.observe();
    if (!reply) return undefined;
    const lines = this.linesIn(withinHandler(reply.stack));
    // A helper that is told which status to send is not what chose it.
    const chosen = lines.find(({ text }) =>
      new RegExp(`[(,]\\s*${reply.status}\\s*[,)]`).test(text),
    );
    return { ...reply, place: reply.status >= 400 ? (chosen ?? lines[0]) : lines[0] };
  }

  /** Says where a page imports server code, if one does. */
  async importedByPage(): Promise<string | undefined> {
    return this.#program && importedByPage(this.#program);
  }

  /** The last error that a handler threw, with its line. A page that cannot be built has a `mistake`. */
  async lastError(
    ofLatestRequest = false,
  ): Promise<{ text: string; mistake?: string; place?: Place } | undefined> {
    const error = (await this.observe()).errors.at(-1);
    const [program, [places]] = [this.#program, this.#places];
    if (!error || !program || (ofLatestRequest && !error.isLatest)) return undefined;
    return describeRouteError(error, { program, places, folder: this.run.subject.folder });
  }
}
