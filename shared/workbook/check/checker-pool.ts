import { availableParallelism, totalmem } from "node:os";
import { LANES } from "../../checker/limits.ts";
import { Checker } from "./checker.ts";

/** A checker and its processes need about half of this. */
const BYTES_FOR_EACH = 2 ** 30;

/** How many checks of one program are played at once. A lane's compiler keeps a second core busy. */
export function lanesHere(): number {
  const fit = Math.min(availableParallelism() / 2, totalmem() / LANES.bytes, LANES.most);
  return Math.max(1, Math.floor(fit));
}

/** Checks several programs at once, one for each core. Each is judged as it would be alone. */
export class CheckerPool {
  #all: Checker[];
  #idle: Checker[];
  #waiting: ((checker: Checker) => void)[] = [];

  constructor(programs: number, cores = availableParallelism()) {
    const length = Math.min(programs, cores, Math.ceil(totalmem() / BYTES_FOR_EACH / 2));
    this.#all = Array.from({ length }, () => new Checker(programs > length));
    this.#idle = [...this.#all];
  }

  /** Calls `work` when a checker is free, in the order of asking. */
  async use<T>(work: (checker: Checker) => Promise<T>): Promise<T> {
    const checker =
      this.#idle.pop() ?? (await new Promise<Checker>((resolve) => this.#waiting.push(resolve)));
    try {
      return await work(checker);
    } finally {
      const next = this.#waiting.shift();
      if (next) next(checker);
      else this.#idle.push(checker);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#all.map((checker) => checker.close()));
  }
}
