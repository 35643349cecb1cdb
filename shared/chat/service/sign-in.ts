import { MAX_BODY_BYTES } from "../limits.ts";
import type { Attempt, Permission, SignInPieces } from "./access.ts";
import { accountMethods } from "./account-methods.ts";
import type { AccountStore } from "./account-store.ts";
import { noSuchMessage } from "./chat-methods.ts";
import { identify } from "./identity.ts";
import { text } from "./params.ts";
import { privateRooms } from "./private-rooms.ts";
import type { ServerCall, Service } from "./service.ts";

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
  service.use(pieces.createGuard(permissions, describe));
  accountMethods(service, accounts, pieces, identity);
  privateRooms(service, accounts, identity);
  service.method("delete-message", { id: text(MAX_BODY_BYTES) }, async ({ id }) => {
    await service.store.remove(id);
  });
}
