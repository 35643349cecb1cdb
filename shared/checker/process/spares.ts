import type { Methods, Subprocess } from "./subprocess.ts";

/**
 * Processes that are started ahead of need. One that was taken never comes back, so each has run
 * none of a learner's code when it is given out.
 */
export class Spares<Api extends Methods> {
  #waiting: Promise<Subprocess<Api>>[] = [];
  #taken = 0;
  #isClosed = false;

  constructor(
    private readonly start: () => Promise<Subprocess<Api>>,
    private readonly most: number,
  ) {}

  async take(): Promise<Subprocess<Api>> {
    this.#taken++;
    const spare = await this.#waiting.shift();
    return spare && !spare.exit ? spare : this.start();
  }

  /** Starts processes until `amount` are waiting. They go on loading after this has ended. */
  async prepare(amount = 1): Promise<void> {
    const wanted = this.#isClosed ? 0 : Math.min(amount, this.most);
    while (this.#waiting.length < wanted) this.#waiting.push(this.start());
    await Promise.all(this.#waiting);
  }

  /** A program that crashed in three checks will do so after the next save too. */
  async replaceTaken(): Promise<void> {
    const taken = this.#taken;
    this.#taken = 0;
    await this.prepare(taken);
  }

  warmUp(): void {
    for (const spare of this.#waiting) void spare.then((each) => each.warmUp());
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#waiting.splice(0).map(async (spare) => (await spare).stop()));
  }
}
