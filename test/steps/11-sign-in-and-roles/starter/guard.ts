import type { Interceptor } from "../../shared/chat/calls/call.ts";
import {
  type Attempt,
  type Describe,
  isPrivate,
  type Permission,
  type Reason,
  refusal,
} from "../../shared/chat/service/access.ts";
import { nameKey } from "../../shared/chat/service/account-store.ts";
import type { ServerCall } from "../../shared/chat/service/service.ts";

/** Lets a call go on if one permission allows it. Refuses all else. */
export function createGuard(
  permissions: Permission[],
  describe: Describe,
): Interceptor<ServerCall> {
  return async (call, next) => {
    const attempt = await describe(call);
    // TODO 6: Go on only if a permission has this role and this method, and all its rules agree.
    // If none does, throw refusal(attempt.role, reason), with a rule's reason if there is one.
    return next(call);
  };
}

// Each rule gives the reason to refuse, or undefined.

export async function mayEnter({ accountId, params, message, accounts }: Attempt): Promise<Reason> {
  // TODO 7: Keep all but its members out of a private room. A call names a room or a message.
  return undefined;
}

export async function mayUseName({ accountId, params, accounts }: Attempt): Promise<Reason> {
  // TODO 8: Look at params.user. An account uses its own name, and a guest one that is free.
  return undefined;
}

export function isAuthor({ accountId, message }: Attempt): Reason {
  // TODO 9: Agree only if this account wrote the message.
  return undefined;
}
