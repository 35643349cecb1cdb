import { rmSync } from "node:fs";
import { join } from "node:path";
import type { BuildFailure } from "esbuild";
import type { Browser } from "../browser/browser-process.ts";
import type { Finding, MistakeId } from "../finding.ts";
import { IDLE_MS, OUTSIDE_WAIT_MS } from "../limits.ts";
import type { Schema } from "../postgres/schema.ts";
import { compile } from "../process/compile.ts";
import type { CompileOptions, Program } from "../process/program.ts";
import { type Subprocess, temporaryFolder } from "../process/subprocess.ts";
import type { NodeHost } from "../server/node-host.ts";
import { refusalsIn } from "../server/reach.ts";
import type { ServerProcess } from "../server/server-process.ts";
import type { TestsHost } from "../server/tests-host.ts";
import { explainBuildFailure } from "../subject/build-failure.ts";
import type { Runner } from "../subject/runner.ts";
import type { Subject } from "../subject/subject.ts";
import type { Objection } from "../subject/type-check.ts";
import type { Resources } from "./resources.ts";

/** A check that has found something. */
export interface Found {
  name: string;
  groups: string[];
  mistake: MistakeId;
  isAdvice: boolean;
}

/**
 * One run of a step's checks on one program. It holds all that outlives a single check. None of that
 * outlives the run, so nothing that one save's code made or loaded can reach the next.
 */
export class Run {
  /** Why the checks that are left will not run. */
  halted?: string;
  cancelled = false;
  readonly found: Found[] = [];
  /** What `Check.once` has played, by its function and then by its arguments. */
  played = new Map<unknown, Map<string, Promise<unknown>>>();
  patienceMs: number = IDLE_MS.reply;
  outsideWaitMs = OUTSIDE_WAIT_MS;
  pagesOpened = 0;
  /** What is left of the check that the server starts. The other checks do not wait for it. */
  restOfStart?: () => Promise<Finding | undefined>;
  /** Holds each check's scratch copy of the program, and its DATA_DIR. */
  readonly scratch = temporaryFolder();
  readonly refusedFile = join(this.scratch, "refused.txt");
  #refusedHosts = new Set<string>();
  #servers: Promise<ServerProcess>[] = [];
  #nodes: Promise<Subprocess<NodeHost>>[] = [];
  #tests?: Promise<Subprocess<TestsHost>>;
  #lanes: Run[] = [];
  #hasEnded = false;
  #browser?: Promise<Browser>;
  #objections?: Promise<Objection[]>;
  #programs = new Map<string, Promise<Program>>();
  #schemas = new Map<string, Schema>();

  constructor(
    public subject: Subject,
    readonly resources: Resources,
    readonly stopAtFirstFinding = false,
  ) {}

  get failures(): Found[] {
    return this.found.filter(({ isAdvice }) => !isAdvice);
  }

  /** Nobody wants to know more. */
  get isOver(): boolean {
    return this.cancelled || (this.stopAtFirstFinding && this.found.length > 0);
  }

  /** What the servers were refused, also after the run's end: `host:port`, or a name to look up. */
  get refusedHosts(): Set<string> {
    this.#readRefusals();
    return new Set(
      [this.#refusedHosts, ...this.#lanes.map((lane) => lane.refusedHosts)].flatMap((each) => [
        ...each,
      ]),
    );
  }

  /** Goes on with another part of the same app, in the same processes. */
  turnTo(subject: Subject): void {
    this.#throwIfCancelled();
    [this.subject, this.halted, this.found.length] = [subject, undefined, 0];
    this.played.clear();
  }

  /** A run with processes of its own, to play checks beside this one. It ends with this one. */
  lane(): Run {
    this.#throwIfCancelled();
    const lane = new Run(this.subject, this.resources);
    lane.#programs = this.#programs;
    this.#lanes.push(lane);
    return lane;
  }

  /** Forgets what a check that was played before its turn has made of the run. */
  async rewind(): Promise<void> {
    if (this.cancelled) return;
    [this.halted, this.patienceMs, this.outsideWaitMs] = [
      undefined,
      IDLE_MS.reply,
      OUTSIDE_WAIT_MS,
    ];
    if ((await this.#browser)?.exit) this.#browser = undefined;
  }

  /** Starts what takes time, so that it loads while the first check is being prepared. */
  prepare(hasPages: boolean, lanes = 1): void {
    if (hasPages && !this.#browser) void this.resources.browsers.prepare(lanes);
    if (this.#servers.length === 0) void this.resources.servers.prepare(lanes);
    this.objections().catch(() => {});
  }

  program(entry: string, options: CompileOptions): Promise<Program> {
    const key = JSON.stringify([entry, options]);
    const program =
      this.#programs.get(key) ??
      compile(entry, { checked: true, sharedChat: true, ...options }).catch(async (failure) => {
        throw explainBuildFailure(failure, this.subject, await this.#buildFailuresBeside(entry));
      });
    this.#programs.set(key, program);
    return program;
  }

  /** What TypeScript objects to. Only code in steps/ is held to the workbook's settings. */
  objections(): Promise<Objection[]> {
    const { kind, folder } = this.subject;
    this.#objections ??=
      kind === "step" ? this.resources.types.objectionsIn(folder) : Promise.resolve([]);
    return this.#objections;
  }

  /** A process for one of the servers. The last check's is used again if it left nothing behind. */
  async serverProcess(index: number): Promise<ServerProcess> {
    const last = await this.#servers[index];
    if (last && !last.exit) return last;
    this.#throwIfCancelled();
    this.#servers[index] = this.resources.servers.take();
    // A program that needs a second process is likely to need a third.
    if (last) void this.resources.servers.prepare();
    return this.#servers[index];
  }

  /** A process in which Node itself starts a program. */
  nodeProcess(runner: Runner): Promise<Subprocess<NodeHost>> {
    if (this.#hasEnded) throw new Error("The run has ended.");
    const host = this.resources.nodes[runner].take();
    this.#nodes.push(host);
    return host;
  }

  /** The process in which the learner's own tests run. */
  testsProcess(): Promise<Subprocess<TestsHost>> {
    if (this.#hasEnded) throw new Error("The run has ended.");
    this.#tests ??= this.resources.tests.take();
    return this.#tests;
  }

  /** The process that this run's pages are in. */
  browserProcess(): Promise<Browser> {
    this.#throwIfCancelled();
    this.#browser ??= this.resources.browsers.take();
    return this.#browser;
  }

  /** The schema of this name, which is empty when a run first asks for it. */
  async schema(name: string): Promise<Schema> {
    const schema = this.#schemas.get(name) ?? (await (await this.resources.schemas()).create());
    this.#schemas.set(name, schema);
    return schema;
  }

  async cancel(): Promise<void> {
    [this.cancelled, this.halted] = [true, "The check was cancelled."];
    await Promise.all([this.#stopProcesses(), ...this.#lanes.map((lane) => lane.cancel())]);
  }

  async end(): Promise<void> {
    const lanes = this.#lanes.map((lane) => lane.cancel().finally(() => lane.end()));
    await Promise.allSettled([this.#stopProcesses(), this.#objections, ...lanes]);
    for (const schema of this.#schemas.values()) (await this.resources.schemas()).dropSoon(schema);
    this.#schemas.clear();
    this.#readRefusals();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  #readRefusals(): void {
    for (const host of refusalsIn(this.refusedFile)) this.#refusedHosts.add(host);
  }

  /** The other servers may lack packages too, and one message should name them all. */
  async #buildFailuresBeside(entry: string): Promise<BuildFailure[]> {
    const others = this.subject.servers.filter((server) => server.entry !== entry);
    const results = await Promise.allSettled(others.map((server) => compile(server.entry)));
    return results.flatMap((result) => (result.status === "rejected" ? [result.reason] : []));
  }

  #throwIfCancelled(): void {
    if (this.cancelled) throw new Error(this.halted);
  }

  async #stopProcesses(): Promise<void> {
    this.#hasEnded = true;
    await Promise.all(
      [...this.#servers, ...this.#nodes, this.#tests, this.#browser].map(async (host) =>
        (await host)?.stop(),
      ),
    );
  }
}
