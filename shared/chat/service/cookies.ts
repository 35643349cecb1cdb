import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Request, Response } from "express";
import { ACCOUNT_COOKIE, cookieIn, NOBODY } from "../account-cookie.ts";

const SESSION_COOKIE = "chat_session";

export interface SignedIn {
  token: string;
  accountId: string;
  seconds: number;
}

export function tokenInCookie({ headers }: IncomingMessage): string | undefined {
  return cookieIn(headers.cookie ?? "", SESSION_COOKIE);
}

/** Gives the browser a session. With none, it takes the browser's old one away. */
export function setCookies(response: Response, session?: SignedIn): void {
  const flags = { sameSite: "strict", secure: isHttps(response.req), encode: String } as const;
  const maxAge = session && session.seconds * 1000;
  response
    .set("Cache-Control", "no-store")
    .cookie(SESSION_COOKIE, session?.token ?? "", { ...flags, httpOnly: true, maxAge: maxAge ?? 0 })
    .cookie(ACCOUNT_COOKIE, session ? markOf(session.accountId) : NOBODY, { ...flags, maxAge });
}

/** An id can have characters that a cookie cannot. */
function markOf(accountId: string): string {
  return createHash("sha256").update(accountId).digest("hex").slice(0, 16);
}

function isHttps(request: Request): boolean {
  const forwarded = request.get("X-Forwarded-Proto");
  return [forwarded, request.get("Origin")].some((each) => each?.startsWith("https"));
}
