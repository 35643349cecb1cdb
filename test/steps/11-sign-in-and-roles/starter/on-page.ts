// This file runs in the browser.
import { accountDialog } from "../../shared/chat/client/account.ts";
import type { Client } from "../../shared/chat/client/client.ts";
import { messageRights } from "../../shared/chat/client/message-rights.ts";

export function signInAndRoles(client: Client): void {
  client.add(accountDialog, messageRights);
}
