// Why a socket got no greeting, or a page does not show it.

import {
  expectNotBlocked,
  whyUnfilled,
} from "../../../../shared/checker/scenarios/chat/handshake-causes.ts";
import {
  type App,
  type Blame,
  openSocket,
  type Page,
} from "../../../../shared/checker/scenarios/kit.ts";
import { headerOf } from "../../../../shared/wire/events.ts";

/** With `autoAcceptConnections`, the package agrees to any subprotocol. A plain `accept()` names none. */
async function acceptsByItself(app: App): Promise<boolean> {
  const header = "sec-websocket-protocol";
  if (app.wire.events.some((event) => event.lane === "browser" && headerOf(event, header)))
    return false;
  await openSocket(app, "another", { headers: [header, "made-up"], url: "/" });
  return app.wire.events.some((e) => e.status === 101 && headerOf(e, header) === "made-up");
}

/** Why an open socket got these `texts`, and no "Hello". */
export async function whyNoHello(app: App, texts: string[]): Promise<Blame> {
  const diagram = app.timeline.draw();
  if (app.wire.events.some((e) => e.frameType === "binary" && e.direction === "to-page"))
    return { mistake: "binary-frame", got: "bytes, in a binary frame" };
  const got = texts.map((text) => JSON.stringify(text)).join(", ");
  if (got) return { mistake: "hello-not-sent", got };

  const [first] = (await app.server.observe()).socketServers;
  const events = first?.package === "websocket" ? first.listensFor : [];
  const silence = { got: "no text", diagram };
  if (events.includes("connection")) return { ...silence, mistake: "other-library-api" };
  const isUnheard =
    events.includes("request") && !events.includes("connect") && (await acceptsByItself(app));
  return { ...silence, mistake: isUnheard ? "auto-accept" : "hello-not-sent" };
}

/** Why a page does not show the text that took the place of its server's "Hello". */
export async function whyNotShown(page: Page, connected: boolean): Promise<string> {
  if (!connected) await expectNotBlocked(page);
  if ((await page.firstError())?.includes("InvalidStateError")) return "send-before-open";
  if (whyUnfilled("shows", [await page.text()])) return "quotes-for-backticks";
  if (/\bHello\b(?! ?WebSocket)/.test(await page.text())) return "hello-hard-coded";
  return connected ? "message-not-shown" : "page-never-connects";
}
