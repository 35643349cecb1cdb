import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { CallError } from "../calls/call-error.ts";
import { MAX_NAME_LENGTH } from "../limits.ts";
import type { SignInPieces } from "./access.ts";
import { type Account, type AccountStore, nameKey } from "./account-store.ts";
import { limitAttempts } from "./attempts.ts";
import { type SignedIn, setCookies, tokenInCookie } from "./cookies.ts";
import type { Identity } from "./identity.ts";
import { flag, invalid, oneOf, type Rule, text } from "./params.ts";
import { DEFAULT_PASSWORD_COST } from "./scrypt.ts";
import type { Caller, Service } from "./service.ts";
import { numberSetting } from "./settings.ts";

const MIN_PASSWORD_LENGTH = 8;
const MAX_PASSWORD_LENGTH = 200;
const MIN_CODE_LENGTH = 16;
const MAX_CODE_LENGTH = 200;
const DAY_SECONDS = 24 * 60 * 60;
/** A longer wait would overflow the timer that closes a socket. */
const MAX_SESSION_SECONDS = 24 * DAY_SECONDS;
/** Many people can share one address, so it gets this many times the attempts of one name. */
const NAMES_PER_ADDRESS = 10;

export const accountName: Rule<string> = (value, field) => {
  const name = text(MAX_NAME_LENGTH)(value, field).trim();
  if (nameKey(name) !== "" && !/[\p{Cc}\p{Cs}]/u.test(name)) return name;
  throw invalid(`"${field}" has a character that cannot be shown.`);
};

/** Registering, signing in and out, and roles. The guard decides who may call each. */
export function accountMethods(
  service: Service,
  accounts: AccountStore,
  pieces: SignInPieces,
  identity: Identity,
): void {
  const cost = numberSetting("PASSWORD_COST", DEFAULT_PASSWORD_COST, 20, 1);
  const seconds = numberSetting("SESSION_SECONDS", 7 * DAY_SECONDS, MAX_SESSION_SECONDS, 1);
  const limit = numberSetting("SIGN_IN_ATTEMPTS", 5);
  const [byName, byAddress] = [limitAttempts(limit), limitAttempts(limit * NAMES_PER_ADDRESS)];
  const credentials = { name: accountName, password: text(MAX_PASSWORD_LENGTH), cookieOnly: flag };

  /** Another tab's socket may hold the old cookie's session, and no sign-out could reach it later. */
  async function replaceCookie({ response }: Caller, next?: SignedIn): Promise<void> {
    if (!response) return;
    const token = tokenInCookie(response.req);
    const old = token && (await pieces.findSession(accounts, token));
    if (old) await accounts.removeSession(old.tokenHash);
    setCookies(response, next);
  }

  async function signIn(account: Account, cookieOnly: boolean, caller: Caller) {
    await accounts.removeExpiredSessions(Date.now());
    const token = await pieces.startSession(accounts, account.id, seconds);
    await replaceCookie(caller, { token, accountId: account.id, seconds });
    return { ...shown(account), ...(!cookieOnly && { token }) };
  }

  service.method("register", credentials, async ({ name, password, cookieOnly }, caller) => {
    if (password.length < MIN_PASSWORD_LENGTH) {
      throw invalid(`A password has at least ${MIN_PASSWORD_LENGTH} characters.`);
    }
    byAddress.count(caller.address);
    const passwordHash = await pieces.hashPassword(password, cost);
    const account: Account = { id: nameKey(name), name, passwordHash, role: "member" };
    if (await accounts.addAccount(account)) return signIn(account, cookieOnly, caller);
    throw new CallError("conflict", "That name is taken.");
  });

  service.method("sign-in", credentials, async ({ name, password, cookieOnly }, caller) => {
    byAddress.count(caller.address);
    byName.count(nameKey(name));
    const account = await accounts.findAccount(nameKey(name));
    if (!account || !(await pieces.isRightPassword(password, account.passwordHash))) {
      throw new CallError("unauthenticated", "The name or the password is wrong.");
    }
    byName.forget(account.id);
    return signIn(account, cookieOnly, caller);
  });

  service.method("sign-out", {}, async (_params, caller) => {
    const session = identity.sessionOf(caller);
    if (session) await accounts.removeSession(session.tokenHash);
    await replaceCookie(caller);
  });

  service.method("who-am-i", {}, async (_params, { accountId }) => {
    const account = accountId && (await accounts.findAccount(accountId));
    return account ? shown(account) : { role: "guest" };
  });

  const role = oneOf("member", "moderator");
  service.method("set-role", { name: accountName, role }, async ({ name, role }, { accountId }) => {
    // Or the last moderator could leave the chat without one.
    if (nameKey(name) === accountId) throw new CallError("conflict", "Ask another moderator.");
    if (!(await accounts.setRole(nameKey(name), role))) throw noSuchAccount();
  });

  const rightCode = moderatorCode(service, accounts);
  service.method("become-moderator", { code: text(MAX_CODE_LENGTH) }, async ({ code }, caller) => {
    byAddress.count(caller.address);
    if (await accounts.hasModerator()) throw new CallError("conflict", "There is a moderator.");
    const isRight = timingSafeEqual(digest(code.trim()), digest(rightCode));
    if (!isRight || !caller.accountId) throw new CallError("forbidden", "That is not the code.");
    await accounts.setRole(caller.accountId, "moderator");
  });
}

/** Only someone who can read the server's output, or set its settings, can know this. */
function moderatorCode(service: Service, accounts: AccountStore): string {
  const chosen = process.env.MODERATOR_CODE?.trim();
  if (chosen && chosen.length >= MIN_CODE_LENGTH && chosen.length <= MAX_CODE_LENGTH) return chosen;
  if (chosen)
    throw new Error(`MODERATOR_CODE has ${MIN_CODE_LENGTH} to ${MAX_CODE_LENGTH} characters.`);
  const code = randomBytes(MIN_CODE_LENGTH / 2).toString("hex");
  service.hooks.start.push(async () => {
    if (await accounts.hasModerator()) return;
    console.log(`To be the first moderator, sign in and give this code: ${code}`);
  });
  return code;
}

export function noSuchAccount(): CallError {
  return new CallError("not-found", "Nobody has registered that name.");
}

function shown({ id, name, role }: Account): Omit<Account, "passwordHash"> {
  return { id, name, role };
}

function digest(code: string): Buffer {
  return createHash("sha256").update(code).digest();
}
