import { MAX_BODY_BYTES } from "../limits.ts";
import { type Attempt, isPrivate, type Permission, type SignInPieces } from "./access.ts";
import { accountMethods } from "./account-methods.ts";
import type { AccountStore } from "./account-store.ts";
import { noSuchMessage } from "./chat-methods.ts";
import { checkBeforeSending } from "./check-before-sending.ts";
import { identify, sessionEnded } from "./identity.ts";
import { text } from "./params.ts";
import { privateRooms } from "./private-rooms.ts";
import type { ServerCall, Service } from "./service.ts";

/** These give back only what the caller wrote. A refusal would hide that it was stored. */
const OWN_WRITES = ["send-message", "send-later", "react", "register", "sign-in"];

/** Adds accounts to the service, and puts the guard in front of every method. */
export function signIn(
  service: Service,
  accounts: AccountStore,
  pieces: SignInPieces,
  permissions: Permission[],
): void {
  // The role is read for each call, so a change of role counts at once, on open sockets too.
  async function describe({ method, params, caller: { accountId } }: ServerCall): Promise<Attempt> {
    const account = accountId === undefined ? undefined : await accounts.findAccount(accountId);
    const attempt: Attempt = { role: account?.role ?? "guest", accountId, params, accounts };
    if (method !== "react" && method !== "delete-message") return attempt;
    const message = await service.store.find(String(params.id));
    if (!message) throw noSuchMessage();
    return { ...attempt, message };
  }

  const identity = identify(service, accounts, pieces);
  const guard = pieces.createGuard(permissions, describe);
  service.use(guard);

  // A right can end after the guard said yes, and before the method read. So ask again afterwards.
  service.use(async (call, next) => {
    const result = await next(call);
    if (result === undefined || OWN_WRITES.includes(call.method)) return result;
    if (!(await identity.isStillSignedIn(call.caller))) throw sessionEnded();
    return isPrivate(String(call.params.room)) ? guard(call, async () => result) : result;
  });
  checkBeforeSending(service, accounts, identity);

  accountMethods(service, accounts, pieces, identity);
  privateRooms(service, accounts, identity);
  service.method("delete-message", { id: text(MAX_BODY_BYTES) }, async ({ id }) => {
    await service.store.remove(id);
  });
}
