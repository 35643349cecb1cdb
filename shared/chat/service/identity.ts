// Finds out who is behind each request and each socket, and closes a socket whose session has ended.
import { CallError } from "../calls/call-error.ts";
import type { SignInPieces } from "./access.ts";
import type { AccountStore, Session } from "./account-store.ts";
import type { Connection } from "./connection.ts";
import { tokenInCookie } from "./cookies.ts";
import type { Caller, Service } from "./service.ts";

/** Close codes from 4000 up are each app's own. */
const SIGNED_OUT = 4401;
const RETRY_MS = 1000;

export interface Identity {
  sessionOf(caller: Caller): Session | undefined;
  /** Reads the session again, and closes the socket if it has ended. True for a guest. */
  isStillSignedIn(caller: Caller): Promise<boolean>;
  /** Each is asked again for a socket whose account may have lost a right. */
  rechecks: ((connection: Connection) => Promise<void>)[];
}

export function identify(service: Service, accounts: AccountStore, pieces: SignInPieces): Identity {
  const signedIn = new WeakMap<Caller, { token: string; session: Session }>();
  const allowedOrigins = (process.env.ALLOWED_ORIGINS ?? "").split(/[\s,]+/).filter(Boolean);

  service.hooks.admit.push(async (caller, request) => {
    const { origin, host = "", authorization = "" } = request.headers;
    if (!allowedOrigins.includes(origin ?? "") && !pieces.isOwnOrigin(origin, host)) {
      throw new CallError("forbidden", "A page from another site cannot use this chat.");
    }
    const bearer = /^Bearer(?: +(.*))?$/i.exec(authorization);
    const token = bearer ? bearer[1] : tokenInCookie(request);
    const session = token && (await pieces.findSession(accounts, token));
    if (session) {
      signedIn.set(caller, { token, session });
      caller.accountId = session.accountId;
    } else if (bearer) {
      // A browser sends an old cookie without being asked, so that only makes its user a guest.
      throw new CallError("unauthenticated", "That token is unknown, or has expired.");
    }
  });

  async function isStillSignedIn(caller: Caller): Promise<boolean> {
    const token = signedIn.get(caller)?.token;
    if (token === undefined || (await pieces.findSession(accounts, token))) return true;
    caller.connection?.close(SIGNED_OUT, "The session has ended.");
    return false;
  }

  // A socket's token was checked when it opened, and that may be days ago.
  service.use((call, next) => {
    const { connection, accountId } = call.caller;
    if (!connection || accountId === undefined) return next(call);
    return isStillSignedIn(call.caller).then((yes) => {
      if (yes) return next(call);
      throw sessionEnded();
    });
  });

  const rechecks: Identity["rechecks"] = [];
  async function recheck(connection: Connection): Promise<void> {
    try {
      if (!connection.isOpen || !(await isStillSignedIn(connection.caller))) return;
      for (const each of rechecks) await each(connection);
    } catch (error) {
      closeUnchecked(connection, error);
    }
  }

  service.hooks.open.push((connection) => {
    const session = signedIn.get(connection.caller)?.session;
    if (!session) return;
    let timer = setTimeout(expire, session.expiresAt - Date.now());
    // A timer can be a moment early, so it goes on until the session is found to have ended.
    function expire(): void {
      timer = setTimeout(expire, RETRY_MS);
      void recheck(connection);
    }
    connection.webSocket.on("close", () => clearTimeout(timer));
  });

  // The store says when, and so this also works when another server made the change.
  let stopListening = (): void => {};
  service.hooks.start.push(() => {
    stopListening = accounts.listen((accountId) => {
      for (const connection of service.connections) {
        const own = connection.caller.accountId;
        if (own !== undefined && own === (accountId ?? own)) void recheck(connection);
      }
    });
  });
  service.hooks.stop.push(() => stopListening());

  return { sessionOf: (caller) => signedIn.get(caller)?.session, isStillSignedIn, rechecks };
}

export function sessionEnded(): CallError {
  return new CallError("unauthenticated", "The session has ended. Sign in again.");
}

/** A socket that cannot be checked must not go on listening. Its page will connect again. */
export function closeUnchecked(connection: Connection, error: unknown): void {
  console.error(`Could not check a session. ${error}`);
  connection.close(1013, "unavailable");
}
