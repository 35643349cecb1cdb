import { Cannot } from "../cannot.ts";
import { Failure, type Finding } from "../finding.ts";
import type { Schema } from "../postgres/schema.ts";
import type { Subject } from "../subject/subject.ts";
import { App, type AppOptions } from "./app.ts";
import { crashIn, findingOf, missingApiIn, storedAlready } from "./evidence.ts";
import type { Run } from "./run.ts";

/** What is thrown to end a check that has nothing to say. */
export class Skip extends Error {
  constructor(
    readonly status: "not-run" | "not-applicable",
    reason: string,
  ) {
    super(reason);
  }
}

/** One check in progress. Every scenario is given one. */
export class Check {
  /** The program, as this check last started it. */
  app?: App;
  problem?: string;
  /** For a check that spans several tasks: the one that its failure belongs to. */
  task?: number;
  #cleanups: (() => unknown)[] = [];

  /** One that is played before its turn leaves nothing in the databases of the others. */
  constructor(
    readonly run: Run,
    private readonly isAhead = false,
  ) {}

  get subject(): Subject {
    return this.run.subject;
  }

  /** Starts the program from nothing. It is stopped at the next start, or when the check ends. */
  async start(options: AppOptions = {}): Promise<App> {
    await this.app?.stop();
    this.app = new App(this.run, options);
    await this.app.start();
    return this.app;
  }

  /**
   * What `play` gives for these arguments. It is played for the first check of a run that asks, since
   * starting servers and pages is what takes time. Its result must be plain data: the app is gone.
   */
  async once<Args extends unknown[], T>(
    play: (check: Check, ...args: Args) => Promise<T>,
    ...args: Args
  ): Promise<T> {
    const [results, key] = [this.run.played.get(play) ?? new Map(), JSON.stringify(args)];
    this.run.played.set(play, results);
    // Another lane may be playing it. If that throws, the error is of that lane's check alone.
    while (results.has(key)) {
      const [kept] = await Promise.allSettled([results.get(key)]);
      if (kept.status === "fulfilled") return kept.value;
    }
    const playing = play(this, ...args);
    results.set(key, playing);
    playing.catch(() => results.delete(key));
    return playing;
  }

  /**
   * Plays part of a check and gives what it found wrong, in place of ending the check with it.
   * A crash, or a fault that is not the learner's, still ends the check.
   */
  async findingFrom(play: () => Promise<unknown>): Promise<Finding | undefined> {
    try {
      await play();
      await this.app?.settle();
      return undefined;
    } catch (error) {
      const { app } = this;
      // A crash breaks its connections a moment before its process is seen to end.
      if (error instanceof Failure) await app?.settle().catch(() => {});
      if (!(error instanceof Failure) || !app || crashIn(app) || (await missingApiIn(app))) {
        throw error;
      }
      const undecided = storedAlready(app, error.blame);
      if (undecided) throw new Cannot(undecided);
      return findingOf(app, error);
    }
  }

  /** Begins a piece of advice: what is wrong if it fails. The check's name would read as praise. */
  orElse(problem: string): void {
    this.problem = problem;
  }

  /** Ends a check that a correct design leaves with nothing to test. */
  notApplicable(reason: string): never {
    throw new Skip("not-applicable", reason);
  }

  /** Ends a check that can say nothing until another mistake is mended. */
  notRun(reason: string): never {
    throw new Skip("not-run", reason);
  }

  /** A PostgreSQL schema that lasts for the run. What this check leaves open there is cut. */
  async schema(name: string): Promise<Schema> {
    const schema = await this.run.schema(this.isAhead ? `${name}, ahead` : name);
    this.onEnd(schema.cutConnections);
    return schema;
  }

  onEnd(cleanup: () => unknown): void {
    this.#cleanups.unshift(cleanup);
  }

  async end(): Promise<void> {
    await this.app?.stop();
    for (const cleanup of this.#cleanups) await cleanup();
  }
}
