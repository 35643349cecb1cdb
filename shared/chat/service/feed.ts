import type { History, News } from "../calls/messages.ts";
import { cursorOf, MARKED_POSITIONS, positionIn } from "./cursors.ts";
import type { Change, MessageStore } from "./store.ts";

const CHANGES_AT_ONCE = 500;
const RETRY_MS = 1000;

/** Reads each of the store's changes once, in order, and passes it on as news. */
export class Feed {
  /** Every change up to here has been passed on. */
  position = 0;
  /** The changes that the cursor of `position` is made from. */
  #recent: Change[] = [];
  #store: MessageStore;
  #announce: (news: News) => void;
  #watchers = new Map<string, Set<(news: News) => void>>();
  #reading: Promise<unknown> = Promise.resolve();
  #nextRead: Promise<void> | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #stopListening: (() => void) | undefined;

  constructor(store: MessageStore, announce: (news: News) => void) {
    this.#store = store;
    this.#announce = announce;
  }

  async start(): Promise<void> {
    const position = await this.#store.lastPosition();
    this.#recent = await this.#readRecent(position);
    this.position = position;
    this.#stopListening = this.#store.listen(() => this.#wake());
    await this.catchUp();
  }

  stop(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
    clearTimeout(this.#retry);
  }

  /** Passes on all that was committed before now. One read runs at a time, and one more waits. */
  catchUp(): Promise<void> {
    if (this.#nextRead) return this.#nextRead;
    const read = this.#reading.then(() => {
      this.#nextRead = undefined;
      return this.#read();
    });
    this.#nextRead = read;
    this.#reading = read.catch((error) => this.#tryAgainLater(error));
    return read;
  }

  /** Calls `watcher` with a room's news from `position` on. Returns a function that stops that. */
  watch(room: string, watcher: (news: News) => void): () => void {
    const watchers = this.#watchers.get(room) ?? new Set();
    this.#watchers.set(room, watchers.add(watcher));
    return () => {
      if (watchers.delete(watcher) && watchers.size === 0) this.#watchers.delete(room);
    };
  }

  /** One page of what happened in a room after a cursor, up to the position `upTo`. */
  async history(room: string, since: unknown, upTo: number, limit: number): Promise<History> {
    const run = this.#store.id;
    const after = await this.#resumeAt(since, upTo);
    if (after === undefined) {
      const cursor = await this.#cursorAt(upTo);
      const messages = await this.#store.newest({ room, upTo, limit });
      return { room, run, cursor, messages, fresh: true, more: false };
    }
    const changes = await this.#store.changes({ room, after, upTo, limit });
    const more = changes.length === limit;
    const cursor = await this.#cursorAt(more ? changes[limit - 1].position : upTo);
    const messages = [...new Map(changes.map(({ message }) => [message.id, message])).values()];
    return { room, run, cursor, messages, fresh: false, more };
  }

  /** Undefined for anything but a cursor of this store. */
  positionOf(cursor: unknown): number | undefined {
    return positionIn(this.#store.id, cursor);
  }

  /** The cursor's position, unless the store does not hold the changes that led there. */
  async #resumeAt(since: unknown, upTo: number): Promise<number | undefined> {
    const position = positionIn(this.#store.id, since);
    if (position === undefined || position > upTo) return undefined;
    return since === (await this.#cursorAt(position)) ? position : undefined;
  }

  async #cursorAt(position: number): Promise<string> {
    const recent = position === this.position ? this.#recent : await this.#readRecent(position);
    return cursorOf(this.#store.id, position, recent);
  }

  #readRecent(upTo: number): Promise<Change[]> {
    const after = Math.max(0, upTo - MARKED_POSITIONS);
    return this.#store.changes({ after, upTo, limit: MARKED_POSITIONS });
  }

  #wake(): void {
    void this.catchUp();
  }

  #tryAgainLater(error: unknown): void {
    if (!this.#stopListening) return;
    console.error(`Could not read the newest changes. ${error}`);
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => this.#wake(), RETRY_MS);
  }

  async #read(): Promise<void> {
    let changes: Change[];
    do {
      changes = await this.#store.changes({ after: this.position, limit: CHANGES_AT_ONCE });
      for (const change of changes) {
        this.position = change.position;
        const oldest = change.position - MARKED_POSITIONS;
        this.#recent = [...this.#recent.filter(({ position }) => position > oldest), change];
        const news = this.#newsOf(change);
        this.#announce(news);
        for (const watcher of this.#watchers.get(news.room) ?? []) watcher(news);
      }
    } while (changes.length === CHANGES_AT_ONCE);
  }

  #newsOf({ kind, position, message }: Change): News {
    const { id, room, likes, dislikes } = message;
    const cursor = cursorOf(this.#store.id, position, this.#recent);
    if (kind === "added") return { command: "new-message", room, cursor, message };
    if (kind === "deleted") return { command: "deleted", room, cursor, id };
    return { command: "reactions", room, cursor, id, likes, dislikes };
  }
}
