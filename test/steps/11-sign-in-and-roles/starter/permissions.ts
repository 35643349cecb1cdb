// Who may do what. A method that is not in this list cannot be called by anyone.
import type { Attempt, Permission, Reason, Role } from "../../shared/chat/service/access.ts";
import { nameKey } from "../../shared/chat/service/account-store.ts";
import { isAuthor, mayEnter, mayUseName } from "./guard.ts";

export const SIGNED_IN: Role[] = ["member", "moderator"];
export const EVERYONE: Role[] = ["guest", ...SIGNED_IN];

export const PERMISSIONS: Permission[] = [
  { roles: EVERYONE, methods: ["register", "sign-in", "sign-out", "who-am-i"] },
  { roles: EVERYONE, methods: ["ping", "round-trip", "rooms", "leave"] },
  { roles: EVERYONE, methods: ["join", "history", "who", "react"], when: [mayEnter] },
  { roles: EVERYONE, methods: ["send-message", "set-presence"], when: [mayEnter, mayUseName] },
  { roles: SIGNED_IN, methods: ["create-room", "become-moderator"] },
  { roles: SIGNED_IN, methods: ["members"], when: [mayEnter] },
  { roles: SIGNED_IN, methods: ["remove-member"], when: [isAboutSelf] },
  { roles: SIGNED_IN, methods: ["add-member", "remove-member"], when: [ownsRoom] },
  { roles: SIGNED_IN, methods: ["delete-message"], when: [mayEnter, isAuthor] },
  { roles: ["moderator"], methods: ["delete-message", "set-role"] },
  // Step 13 adds these two methods. Each touches only the caller's own messages.
  { roles: SIGNED_IN, methods: ["refused-messages", "dismiss-refused"] },
];

async function ownsRoom({ accountId, params, accounts }: Attempt): Promise<Reason> {
  const room = await accounts.findPrivateRoom(String(params.room));
  return room && room.ownerId === accountId ? undefined : "Only the room's owner can do that.";
}

function isAboutSelf({ accountId, params }: Attempt): Reason {
  return nameKey(String(params.name)) === accountId ? undefined : "That is not your name.";
}
