import type { Transform } from "node:stream";
import { isJsonObject } from "../../chat/json.ts";
import type { Fault, PageError } from "./protocol.ts";

const LOADS_LIMIT = 50;
const PAGE_LIMIT_BYTES = 4 * 1024 * 1024;

/** What has gone wrong since the last save, and which loads of a page it concerns. */
export class Faults {
  /** Puts a page's error into words. */
  describe = ({ message }: PageError): string => message;
  #latest?: Fault;
  /** `earlier` is the fault from before the load. `chunks` is its markup, which has its lines. */
  #loads = new Map<string, { path: string; earlier?: Fault; chunks: Buffer[] }>();

  add(fault: Fault): void {
    if (!this.#latest?.isDown) this.#latest = fault;
  }

  clear(): void {
    this.#latest = undefined;
    this.#loads.clear();
  }

  loading(load: string, path: string): void {
    this.#loads.set(load, { path, earlier: this.#latest, chunks: [] });
    if (this.#loads.size > LOADS_LIMIT) this.#loads.delete([...this.#loads.keys()][0]);
  }

  /** Keeps the markup that is piped into `body`. */
  keepPage(load: string, body: Transform): void {
    let size = 0;
    body.once("pipe", (reply) =>
      reply.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size < PAGE_LIMIT_BYTES) this.#loads.get(load)?.chunks.push(chunk);
      }),
    );
  }

  /** A route's error from before a page was loaded is no news to that page. */
  ofServer(load: string): Fault | undefined {
    const isOld = !this.#latest?.isDown && this.#latest === this.#loads.get(load)?.earlier;
    return isOld ? undefined : this.#latest;
  }

  ofPage(load: string, said: unknown): Fault | undefined {
    const { message, stack } = isJsonObject(said) ? said : { message: undefined, stack: undefined };
    if (typeof message !== "string" || typeof stack !== "string") return undefined;
    const { path = "/", chunks = [] } = this.#loads.get(load) ?? {};
    const text = this.describe({ message, stack, path, html: Buffer.concat(chunks).toString() });
    return { heading: "Your page threw an error", text };
  }
}
