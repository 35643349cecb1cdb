// What must hold for a page that uses a socket.
import { blame, type Check, expect } from "../kit.ts";
import { slipIn } from "./message-causes.ts";
import { expectOnce, hasSocket, open, openCaughtUp, opensLine, startChat } from "./people.ts";
import { expectSender, expectSent, expectShown } from "./sending.ts";
import { whyNotBridged } from "./socket-causes.ts";

export async function bridgeToPolling(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  const ben = await open(app, "Ben", "websocket");
  await app.until(() => hasSocket(ben));
  await ana.send("From a poller");
  await expectSent(ana, "From a poller");
  await expectShown(ben, "From a poller", { undelivered: "transports-not-bridged" });
  await expectShown(ana, "From a poller");
  await expectSender(ben, "From a poller", "Ana");

  await ben.send("From a socket");
  await expectSent(ben, "From a socket");
  await expectOnce(ana, "From a socket", (text) => whyNotBridged(ben, ana, text));
  await expectSender(ana, "From a socket", "Ben");
}

export async function waitUntilOpen(check: Check): Promise<void> {
  const app = await check.start();
  const slow = app.wire.hold(opensLine);
  const ana = await open(app, "Ana", "websocket");
  await ana.send("Too soon");
  slow.release();

  const got = "The page called send on a socket that was still connecting.";
  const waits = blame(
    "send-before-open",
    "the page waits until the socket is open, or keeps the text",
    got,
  );
  expect(await slipIn(ana), waits).not.toBe("send-before-open");
}
