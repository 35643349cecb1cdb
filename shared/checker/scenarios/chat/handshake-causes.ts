import type { Slip } from "../../browser/reach.ts";
import type { Blame } from "../../finding.ts";
import { type App, fail, type Page } from "../kit.ts";

const EXPECTED: Record<Slip["mistake"], string> = {
  "wrong-port": "the page asks for a port on which its server listens",
  "cors-missing": "the page asks its own origin, or a server that allows that origin",
  "deployed-address": "on this computer, the page asks the server on this computer",
};

export function blameFor({ mistake, address, reason }: Slip): Blame {
  return { mistake, expected: EXPECTED[mistake], got: `It asks for ${address}\n${reason}` };
}

/** The first request that the browser refused for its port or its origin. A lenient one refuses none. */
export async function whyBlocked(page: Page): Promise<Blame | undefined> {
  if (page.app.subject.isOwnShape) return undefined;
  const slip = (await page.observe()).slips.find(({ mistake }) => mistake !== "deployed-address");
  return slip && blameFor(slip);
}

/** For a page that did not do its work. If the browser refused a request, that is the cause. */
export async function expectNotBlocked(page: Page): Promise<void> {
  const blocked = await whyBlocked(page);
  if (blocked) fail(blocked);
}

/** Some mistakes with the websocket package show only as the error that it throws. */
export function crashMeans(message: string): string | undefined {
  if (message.includes("protocol was not requested")) return "echo-protocol";
  if (message.includes("must specify an httpServer")) return "other-library-api";
  if (message.includes("EADDRINUSE")) return "wrong-server-listens";
  return undefined;
}

export function whyHandshakeCrashed(app: App, message: string): string | undefined {
  const isAccepted = app.wire.events.some(({ status }) => status === 101);
  const isNoConnection = /\.(sendUTF|send|on) is not a function/.test(message);
  return isNoConnection && !isAccepted ? "accept-not-called" : crashMeans(message);
}

/** Why the server did not accept a handshake. */
export async function whyNoSocket(app: App): Promise<string> {
  const { socketServers } = await app.server.observe();
  const shared = socketServers.find(({ port }) => port === app.server.port);
  if (!shared) return socketServers.length > 0 ? "wrong-server-listens" : "not-attached";
  return shared.listensFor.includes("connection") ? "other-library-api" : "never-accepted";
}

export async function whyNoHello(app: App): Promise<string> {
  const [first] = (await app.server.observe()).socketServers;
  return first?.listensFor.includes("connection") ? "other-library-api" : "hello-not-sent";
}

/** Why a page does not show the text that took the place of its server's "Hello". */
export async function whyNotShown(page: Page, connected: boolean): Promise<string> {
  if (!connected) await expectNotBlocked(page);
  if ((await page.firstError())?.includes("InvalidStateError")) return "send-before-open";
  if (/\bHello\b(?! ?WebSocket)/.test(await page.text())) return "hello-hard-coded";
  return connected ? "message-not-shown" : "page-never-connects";
}
