// A page cannot read the session's cookie. This one comes and goes with it, and gives no rights.
// It reaches all the tabs that the session's does: those with no socket, and those on other ports.
export const ACCOUNT_COOKIE = "chat_account";
/** Its value after a sign-out. When a session expires, the cookie goes. */
export const NOBODY = "nobody";

export function cookieIn(cookies: string, name: string): string | undefined {
  return new RegExp(`(?:^|;)\\s*${name}=([^;]*)`).exec(cookies)?.[1].trim();
}
