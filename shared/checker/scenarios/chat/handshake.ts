import { headerOf } from "../../../wire/events.ts";
import { startsAndListens } from "../any-step.ts";
import { type App, blame, type Check, expect, fail, type Page } from "../kit.ts";
import { crashMeans, whyBlocked, whyHandshakeCrashed } from "./handshake-causes.ts";

const DEPLOYED = "https://chat.example";

export function startsForSockets(check: Check): Promise<void> {
  return startsAndListens(check, { crashMeans });
}

/** Starts a server whose crash may come from the way that it handles a handshake. */
export async function startForHandshake(check: Check): Promise<App> {
  const app = await check.start({ crashMeans });
  app.crashMeans = (message) => whyHandshakeCrashed(app, message);
  return app;
}

/** A browser closes a socket whose server names none of the subprotocols that the page asked for. */
export function expectProtocolAgreed(page: Page): void {
  const [asked, given] = ["request", "response"].map((kind) =>
    page.traffic().find((event) => event.socket && event.kind === kind),
  );
  const protocol = asked && headerOf(asked, "sec-websocket-protocol");
  if (!protocol || given?.status !== 101 || headerOf(given, "sec-websocket-protocol")) return;
  const got = `The page asked for "${protocol}", and the server named none. So the browser closed the socket.`;
  fail({ mistake: "echo-protocol", expected: "both sides name one subprotocol, or none", got });
}

/** A page that works must not also ask for a port on which nobody listens. */
export async function expectOwnPort(page: Page): Promise<void> {
  const blocked = await whyBlocked(page);
  if (blocked?.mistake === "wrong-port") fail(blocked);
}

/** The address of the first socket that a page asked for. */
async function socketAddress(page: Page): Promise<string | undefined> {
  return (await page.observe()).asked.find((each) => each.startsWith("ws"));
}

/** For a page that did not reach its server: the socket address that it asked for, if any. */
export async function whereItTried(page: Page): Promise<string> {
  const address = await socketAddress(page);
  if (!address) return "The page opened no socket.";
  return `The page asked for ${address}\nIts server is at ws://localhost:${page.app.subject.servers[0].port}/`;
}

/** Opens the page as if it were deployed, and gives the address of the socket that it asks for. */
export async function socketWhenDeployed(page: Page): Promise<string | undefined> {
  const { app } = await page.open("home", { origin: DEPLOYED });
  await app.until(() => socketAddress(page), 5000);
  app.timeline.startHere();
  app.tried = `Opened the page as if it were deployed at ${DEPLOYED}`;
  return socketAddress(page);
}

/** A page that is deployed must have asked for its socket there. */
export function expectDeployed(address: string | undefined): void {
  const origin = DEPLOYED.replace("http", "ws");
  const deployed = blame("insecure-ws-url", `a socket to ${origin}/`, address ?? "no socket");
  expect(address && new URL(address).origin, deployed).toBe(origin);
}
