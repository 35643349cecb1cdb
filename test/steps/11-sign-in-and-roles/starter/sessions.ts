import { createHash, randomBytes } from "node:crypto";
import type { AccountStore, Session } from "../../shared/chat/service/account-store.ts";

/** Stores a session that ends after `seconds`, and gives its token. */
export async function startSession(
  accounts: AccountStore,
  accountId: string,
  seconds: number,
): Promise<string> {
  // TODO 3: Anyone can guess this token, it is stored as it is, and it never ends.
  const token = Buffer.from(accountId).toString("base64url");
  await accounts.addSession({ tokenHash: token, accountId, expiresAt: Number.MAX_SAFE_INTEGER });
  return token;
}

/** The token's session, or undefined if it has none or its time is up. */
export async function findSession(
  accounts: AccountStore,
  token: string,
): Promise<Session | undefined> {
  // TODO 4: Look it up by its hash. The store does not look at the time, so you must.
  return accounts.findSession(token);
}

/** `origin` is like "https://chat.example:8443", and `host` is like "chat.example:8443". */
export function isOwnOrigin(origin: string | undefined, host: string): boolean {
  // TODO 5: Refuse a page of any other site. A program such as curl sends no origin, and may pass.
  return true;
}
