import { setTimeout as sleep } from "node:timers/promises";
import type { Sql } from "../../shared/chat/service/database.ts";
import { type ListenTools, PAUSE_MS } from "../../shared/chat/service/postgres-signals.ts";

/** Called inside a write's transaction. PostgreSQL sends the notification only if that commits. */
export async function notify(sql: Sql, channel: string, text: string): Promise<void> {
  // TODO 1: send `text` on the channel. Until then no page is told of anything, on any server.
}

/** Called once, at the start. It runs for as long as the server does. */
export async function keepListening(tools: ListenTools): Promise<void> {
  const { channel, connect, catchUp, isStopping } = tools;
  // TODO 2: open a connection, and listen to the channel. Nothing is kept for a late listener.
  // TODO 3: connections end, and databases restart. This server must not stay deaf.
}
