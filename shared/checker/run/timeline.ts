import { type Diagram, diagramOf } from "../../wire/diagram.ts";
import { headerOf, type WireEvent } from "../../wire/events.ts";
import { type Entry, foldRepeats } from "../../wire/repeated-polls.ts";

/** What Socket.IO says to keep its own connection. Its messages begin with 42 or 43. */
const isUpkeep = ({ url, body, fate }: WireEvent): boolean =>
  url.includes("EIO=") && fate === "passed" && !/4[23]\d*\[/.test(body);

/** What happened in one check, in order, for its failure to show. */
export class Timeline {
  /** The texts that the check sent, which a shortened label keeps in view. */
  readonly focus: string[] = [];
  #entries: Entry[] = [];
  #seen = new WeakSet<WireEvent>();

  add(event: WireEvent): void {
    if (!this.#seen.has(event)) this.#entries.push(event);
    this.#seen.add(event);
  }

  note(note: string, lane?: string): void {
    this.#entries.push({ note, lane });
  }

  timePassed(ms: number): void {
    const last = this.#entries.at(-1);
    const earlier = last && "ms" in last ? (this.#entries.pop() as { ms: number }).ms : 0;
    this.#entries.push({
      note: `${Math.round((earlier + ms) / 100) / 10} s later`,
      ms: earlier + ms,
    });
  }

  /** Forgets the setting up, so that the diagram begins where the race does. */
  startHere(): void {
    this.#entries = [];
  }

  draw(): Diagram | "" {
    const loads = this.#entries.flatMap((entry) => {
      const isPage = "kind" in entry && !entry.socket && entry.status === 200;
      const type = isPage && entry.method === "GET" ? headerOf(entry, "content-type") : "";
      return isPage && /html|javascript/.test(type ?? "") ? entry.exchange : [];
    });
    const traffic = this.#entries.filter(
      (entry) => !("kind" in entry && (loads.includes(entry.exchange) || isUpkeep(entry))),
    );
    return diagramOf(foldRepeats(traffic), this.focus);
  }
}
