// This file runs in the browser.
import type { Client } from "../../shared/chat/client/client.ts";
import { showPresence } from "../../shared/chat/client/presence.ts";
import { roomBar } from "../../shared/chat/client/room-bar.ts";

export function roomsAndPresence(client: Client): void {
  client.add(roomBar, showPresence);
}
