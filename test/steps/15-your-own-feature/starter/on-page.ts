// This file runs in the browser.
import type { DirectMessage } from "../../shared/chat/calls/direct.ts";
import { me, meHooks } from "../../shared/chat/client/account.ts";
import type { Client } from "../../shared/chat/client/client.ts";
import { directPanel } from "../../shared/chat/client/direct-panel.ts";
import { newKey } from "../../shared/chat/client/staying-connected.ts";

export function showFeature(client: Client): void {
  const panel = directPanel();

  // TODO 9: show the list, after each new socket.
  // TODO 10: show a message when it arrives.
  // TODO 11: send what is typed.
  // TODO 12: give a retry the same key.
  // TODO 13: show the unread count, and mark messages as read.
}
