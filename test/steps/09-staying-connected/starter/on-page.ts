// This file runs in the browser.
import type { Client } from "../../shared/chat/client/client.ts";
import { pageHeartbeat } from "../../shared/chat/client/heartbeat.ts";
import { reconnectWith, sendThrough } from "../../shared/chat/client/recovery.ts";
import { createBackoff } from "./backoff.ts";
import { createOutbox } from "./outbox.ts";

export function stayingConnected(client: Client): void {
  pageHeartbeat(client);
  reconnectWith(client, createBackoff());
  sendThrough(client, createOutbox);
}
