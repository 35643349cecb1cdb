// How messages get to and from the page that uses a socket.
import type { WireEvent } from "../../../wire/events.ts";
import { blame, ChatPage, type Check, expect, fail } from "../kit.ts";
import { valuesIn } from "./altering.ts";
import {
  DEPLOYED,
  expectDeployed,
  expectOwnPort,
  expectProtocolAgreed,
  socketAddress,
  startForHandshake,
  whereItTried,
} from "./handshake.ts";
import { whyNoSocket } from "./handshake-causes.ts";
import { slipIn, whyIdle } from "./message-causes.ts";
import {
  carries,
  expectOnce,
  framesTo,
  open,
  openCaughtUp,
  post,
  postNow,
  startChat,
} from "./people.ts";
import { expectSender, expectSent, expectShown } from "./sending.ts";
import { whyNotBridged, whyNotPushed } from "./socket-causes.ts";

/** What `sender` types must come to both pages. */
async function expectPushed(sender: ChatPage, reader: ChatPage, text: string): Promise<void> {
  await sender.send(text);
  await expectSent(sender, text);
  for (const page of [reader, sender]) {
    await expectOnce(page, text, () => whyNotPushed(sender, page, text));
  }
  await expectSender(reader, text, sender.name);
}

export async function pageOpensOne(check: Check): Promise<void> {
  const app = await startForHandshake(check);
  const ana = await open(app, "Ana", "websocket");
  const answer = (): WireEvent | undefined => ana.received().find(({ socket }) => socket);
  await app.until(answer);

  const slip = await slipIn(ana);
  if (slip)
    fail({
      mistake: slip,
      expected: "the socket opens, and carries JSON",
      got: "See the diagram and the error.",
    });
  const asked = ana.sent().some(({ socket }) => socket);
  const idle = !asked && (await whyIdle(ana));
  if (idle) fail({ ...idle, expected: "the page opens a socket" });
  const mistake = asked ? await whyNoSocket(app) : "page-never-connects";
  const silence = asked ? "no answer to the handshake" : await whereItTried(ana);
  const got = answer() ? `status ${answer()?.status}` : silence;
  expect(answer()?.status, blame(mistake, "status 101, which opens the socket", got)).toBe(101);
  expectProtocolAgreed(ana);
  await expectOwnPort(check, ana);
}

export async function carryMessages(check: Check): Promise<void> {
  const app = await check.start();
  await post(app, "Earlier on");
  const [ana, ben] = [await open(app, "Ana", "websocket"), await open(app, "Ben", "websocket")];
  await app.until(() => [ana, ben].every((page) => page.received().some(({ socket }) => socket)));
  // What Ben's page was sent as it opened is not for Ana's.
  if ((await ana.timesShown("Earlier on")) > 1) await expectShown(ana, "Earlier on");
  app.timeline.startHere();
  await expectPushed(ana, ben, "Anyone here?");

  const frame = framesTo(ben).find(carries("Anyone here?"));
  const fetched = "Ben's page fetched it. No frame carried it.";
  if (!frame) fail(blame("hello-only", "the message comes over the socket", fetched));
  const envelope = blame("no-envelope", 'a JSON object with a "command"', frame.body);
  expect(valuesIn(frame).get("json.command"), envelope).toBeTypeOf("string");
  await expectPushed(ben, ana, "Yes, me");
}

export async function bridgeToPolling(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  const ben = await open(app, "Ben", "websocket");
  await app.until(() => ben.received().some(({ socket }) => socket));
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

export async function bringHistory(check: Check): Promise<void> {
  const app = await check.start();
  await postNow(app, "First of all", "Dev");
  await post(app, "Second of all");
  const ana = await open(app, "Ana", "websocket");

  await expectShown(ana, ["First of all", "Second of all"], { undelivered: "history-missing" });
  await expectSender(ana, "First of all", "Dev");
  await expectSender(ana, "Second of all", "Cleo");
}

export async function workAtAnyAddress(check: Check): Promise<void> {
  const { home, websocket } = check.subject.pages;
  check.orElse(`at another address, ${home.path} does not lead to a socket page that works`);
  const app = await check.start();
  const ana = await new ChatPage(app, "Ana").open("home", { origin: DEPLOYED });
  await app.until(() => socketAddress(ana), 5000);
  app.timeline.startHere();

  const address = await socketAddress(ana);
  const got = `The page at ${home.path} opens no socket.`;
  expect(
    address,
    blame("root-not-newest", `${home.path} leads to ${websocket.path}`, got),
  ).toBeDefined();
  expectDeployed(app, address);
}
