// This file runs in the browser.
import type { Client } from "../../shared/chat/client/client.ts";
import { earlierButton } from "../../shared/chat/client/earlier.ts";
import { createClient } from "../../solutions/08-requests-and-interceptors/on-page.ts";
import { stayingConnected } from "../../solutions/09-staying-connected/on-page.ts";
import { roomsAndPresence } from "../../solutions/10-rooms-and-presence/on-page.ts";
import { signInAndRoles } from "../../solutions/11-sign-in-and-roles/on-page.ts";

/** The page of steps 8 to 11, with a way back through the history. */
export function durableChat(): Client {
  return createClient().add(stayingConnected, roomsAndPresence, signInAndRoles, earlierButton);
}
