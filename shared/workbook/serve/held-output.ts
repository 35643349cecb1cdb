// Logs, crashes and verdicts are printed from many places, at any moment. So they are held back
// at the streams, where none can be missed.
import { onLeave } from "../process/leave.ts";

/** As in a terminal's own history, the oldest go first. */
const MOST_WRITES = 2000;

/** Keeps all output off the screen until it is released, except what is printed inside `past`. */
export class HeldOutput {
  #writes: { stream: NodeJS.WriteStream; chunk: string | Uint8Array }[] = [];
  #isReleased = false;

  constructor() {
    this.#hold();
    onLeave(async () => this.release());
  }

  get text(): string {
    return this.#writes.map(({ chunk }) => chunk).join("");
  }

  past(print: () => void): void {
    this.#open();
    print();
    if (!this.#isReleased) this.#hold();
  }

  release(): void {
    this.#isReleased = true;
    this.#open();
    for (const { stream, chunk } of this.#writes.splice(0)) stream.write(chunk);
  }

  #hold(): void {
    for (const stream of [process.stdout, process.stderr]) {
      stream.write = (chunk: string | Uint8Array): boolean => {
        if (this.#writes.push({ stream, chunk }) > MOST_WRITES) this.#writes.shift();
        return true;
      };
    }
  }

  /** A stream's real `write` is that of its class. */
  #open(): void {
    for (const stream of [process.stdout, process.stderr]) Reflect.deleteProperty(stream, "write");
  }
}
