import { browserSpares } from "../browser/browser-process.ts";
import type { Schemas } from "../postgres/schemas.ts";
import { bareEnvironment } from "../process/environment.ts";
import { nodeSpares, serverSpares, testsSpares } from "../server/server-process.ts";
import { TypeChecker } from "../subject/type-check.ts";

/** What is slow to start, and so outlives a run. None of it has run a learner's code. */
export class Resources {
  readonly servers = serverSpares(bareEnvironment);
  readonly nodes = { node: nodeSpares("node"), tsx: nodeSpares("tsx", () => this.given) };
  /** The workbook's files in the last program that Node has started. The next will have them too. */
  given: string[] = [];
  /** A hash of each program that Node has started. A save of a page alone need not ask it again. */
  readonly startedByNode = new Set<string>();
  readonly tests = testsSpares();
  readonly browsers = browserSpares();
  readonly types = new TypeChecker();
  #schemas?: Promise<Schemas>;

  /** Only a step with a database waits for its package to load. */
  schemas(): Promise<Schemas> {
    this.#schemas ??= import("../postgres/schemas.ts").then(({ Schemas }) => new Schemas());
    return this.#schemas;
  }

  get #spares() {
    return [this.servers, this.browsers, this.tests, ...Object.values(this.nodes)];
  }

  /** Starts as many processes as the last run took. */
  async replenish(): Promise<void> {
    await Promise.all(this.#spares.map((spares) => spares.replaceTaken()));
  }

  warmUp(): void {
    for (const spares of this.#spares) spares.warmUp();
  }

  async close(): Promise<void> {
    const all = [...this.#spares, this.types, await this.#schemas];
    // Ctrl-C reaches the type checker too, and closing it then fails.
    await Promise.allSettled(all.map((each) => each?.close()));
  }
}
