import type { Slip } from "../../browser/reach.ts";
import type { Blame, Finding } from "../../finding.ts";
import { type App, fail, type Page } from "../kit.ts";

const EXPECTED: Record<Slip["mistake"], string> = {
  "wrong-port": "the page asks for a port on which its server listens",
  "cors-missing": "the page asks its own origin, or a server that allows that origin",
  "deployed-address": "on this computer, the page asks the server on this computer",
};

function blameFor({ mistake, address, reason }: Slip): Blame {
  return { mistake, expected: EXPECTED[mistake], got: `It asks for ${address}\n${reason}` };
}

/** A `${…}` that nothing has filled in. An address may have its braces encoded. */
const PLACEHOLDER = /(\$|%24)(\{|%7B)/i;

/** For a page that failed at one of these addresses, or that shows one of these lines. */
export function whyUnfilled(
  verb: "asks for" | "shows",
  texts: string[],
): Pick<Finding, "mistake" | "got"> | undefined {
  const text = texts.find((each) => PLACEHOLDER.test(each));
  const written = text?.replace(/%(24|7B|7D)/gi, decodeURIComponent);
  return written
    ? { mistake: "quotes-for-backticks", got: `The page ${verb} ${written}` }
    : undefined;
}

/** The first request that the browser refused for its port or its origin. A lenient one refuses none. */
export async function whyBlocked(page: Page): Promise<Blame | undefined> {
  if (page.isLenient) return undefined;
  const { slips } = await page.observe();
  const unfilled = whyUnfilled(
    "asks for",
    slips.map(({ address }) => address),
  );
  if (unfilled) return { ...unfilled, expected: "the page asks its own server" };
  const slip = slips.find(({ mistake }) => mistake !== "deployed-address");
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
