import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import type { Message, ToPage } from "./protocol.ts";

/** The messages, and news of each change to them. It trusts what it is given. */
export class Feed {
  /** Every message, by its id. */
  readonly messages: Record<string, Message> = {};
  #changes: Message[] = [];
  #news = new EventEmitter().setMaxListeners(0);
  #run = randomUUID();

  add(user: string, text: string): void {
    const [id, sentAt] = [randomUUID(), new Date().toISOString()];
    const message = { id, user, message: text, sentAt, likes: 0, dislikes: 0 };
    this.messages[id] = message;
    this.#changes.push(message);
    this.#news.emit("change", { command: "new-message", cursor: this.#cursor(), message });
  }

  /** Adds one to a message's likes or dislikes. */
  count(message: Message, which: "likes" | "dislikes"): void {
    message[which] += 1;
    this.#changes.push(message);
    const { id, likes, dislikes } = message;
    this.#news.emit("change", {
      command: "reactions",
      cursor: this.#cursor(),
      id,
      likes,
      dislikes,
    });
  }

  since(cursor: unknown): { run: string; cursor: string; messages: Message[] } {
    const [run, count] = String(cursor).split("_");
    const changed = this.#changes.slice(run === this.#run ? Number(count) : 0);
    return { run: this.#run, cursor: this.#cursor(), messages: [...new Set(changed)] };
  }

  listen(listener: (news: ToPage) => void): () => void {
    this.#news.on("change", listener);
    return () => this.#news.off("change", listener);
  }

  #cursor(): string {
    return `${this.#run}_${this.#changes.length}`;
  }
}
