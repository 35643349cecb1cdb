// This file runs in the browser.
import { ACCOUNT_COOKIE, cookieIn, NOBODY } from "../account-cookie.ts";
import type { Client } from "./client.ts";

/** Not every browser has an event for a cookie that changes. */
const LOOK_MS = 250;

const readCookie = (): string | undefined => cookieIn(document.cookie, ACCOUNT_COOKIE);

/**
 * Calls `ended` when the browser no longer has the account that this page shows. Gives the function
 * to call each time that the page learns who it is.
 */
export function watchSession(client: Client, ended: () => void): (isSignedIn: boolean) => void {
  let atHandshake: string | undefined;
  let shown: { cookie?: string } | undefined;
  client.hooks.connecting.push(() => {
    atHandshake = readCookie();
  });

  function look(): void {
    if (shown && shown.cookie !== readCookie()) ended();
  }
  setInterval(look, LOOK_MS);
  // A browser slows a hidden tab's timers.
  document.addEventListener("visibilitychange", look);

  return (isSignedIn) => {
    shown = isSignedIn ? { cookie: atHandshake } : undefined;
  };
}

export function whyEnded(): string {
  return readCookie() === NOBODY
    ? "You have signed out."
    : "Your session has ended. Sign in again.";
}
