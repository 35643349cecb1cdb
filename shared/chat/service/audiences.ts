import type { News } from "../calls/messages.ts";
import type { Connection } from "./connection.ts";
import type { Feed } from "./feed.ts";

/** A page that lets this much news go by before it has read its history is cut off. */
const MAX_HELD_NEWS = 10_000;
const NOBODY: ReadonlySet<Connection> = new Set();

/** What the audiences need of the service. */
type Owner = { feed: Feed; pageSize: number };
type Hook = (connection: Connection, room: string) => void;

/** Which connections get which room's news. */
export class Audiences {
  /** Each is told at the moment when a connection starts, or stops, getting a room's news. */
  readonly hooks: Record<"entered" | "left", Hook[]> = { entered: [], left: [] };
  #service: Owner;
  #live = new Map<string, Set<Connection>>();

  constructor(service: Owner) {
    this.#service = service;
  }

  /** The connections that have had a room's history, and now get its news. */
  of(room: string): ReadonlySet<Connection> {
    return this.#live.get(room) ?? NOBODY;
  }

  /** Sends a room's history and then its news, with no gap between them and nothing twice. */
  async add(connection: Connection, room: string, since?: string): Promise<void> {
    const { feed, pageSize } = this.#service;
    this.remove(connection, room);
    if (!connection.isOpen) return;
    const turn = Symbol();
    connection.rooms.set(room, turn);
    const isWanted = (): boolean => connection.rooms.get(room) === turn;
    let stopHolding = (): void => {};
    try {
      await feed.catchUp();
      // The history ends exactly where the held news begins: nothing can run between these lines.
      const upTo = feed.position;
      const held: News[] = [];
      stopHolding = feed.watch(room, (news) => {
        if (held.push(news) > MAX_HELD_NEWS) connection.cut();
      });
      for (let more = true; more; ) {
        const page = await feed.history(room, since, upTo, pageSize);
        if (!isWanted()) return;
        connection.send({ command: "history", ...page });
        ({ cursor: since, more } = page);
        if (more) await connection.drained();
      }
      for (const news of held) connection.send(news);
      if (!isWanted()) return;
      this.#live.set(room, (this.#live.get(room) ?? new Set()).add(connection));
      for (const hook of this.hooks.entered) hook(connection, room);
    } catch (error) {
      if (isWanted()) this.remove(connection, room);
      throw error;
    } finally {
      stopHolding();
    }
  }

  /** Stops a room's news at once, even if its history is still being read. */
  remove(connection: Connection, room: string): void {
    connection.rooms.delete(room);
    const audience = this.#live.get(room);
    if (!audience?.delete(connection)) return;
    if (audience.size === 0) this.#live.delete(room);
    for (const hook of this.hooks.left) hook(connection, room);
  }
}
