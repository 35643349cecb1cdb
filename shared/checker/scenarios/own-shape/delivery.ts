// Whether messages get to a page, in an app whose routes and frames are its own.

import { whyMissing } from "../chat/message-causes.ts";
import { requestFor } from "../chat/others.ts";
import {
  carries,
  expectOnce,
  open,
  openCaughtUp,
  post,
  postNow,
  startChat,
  untilAsking,
} from "../chat/people.ts";
import { expectSender, expectSent, expectShown } from "../chat/sending.ts";
import { whyNotPushed } from "../chat/socket-causes.ts";
import { type App, type Check, fail } from "../kit.ts";

export async function carriesMessages(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben] = await openCaughtUp(app, "home", "Ana", "Ben");
  const transport = ana.use?.transport;
  const suspects = transport === "event-stream" ? { undelivered: "not-pushed" } : {};
  const turns = [
    [ana, ben, "Anyone here?"],
    [ben, ana, "Yes, me"],
  ] as const;
  for (const [sender, reader, text] of turns) {
    if (transport === "polling") await untilAsking(ana, ben);
    await sender.send(text);
    await expectSent(sender, text);
    for (const page of [reader, sender]) {
      await expectOnce(page, text, () =>
        transport === "websocket"
          ? whyNotPushed(sender, page, text)
          : whyMissing(page, text, suspects),
      );
    }
  }
}

export async function showsSender(check: Check): Promise<void> {
  if (!check.subject.pages.home.use?.hasNames) check.notApplicable("the chat has no names");
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "home", "Ana");
  await postNow(app, "Guess who", "Dev");
  await expectShown(ana, "Guess who");
  await expectSender(ana, "Guess who", "Dev");
}

export async function showsFirstMessage(check: Check): Promise<void> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", "home");
  await app.until(() => ana.sent().length > 0);
  await post(app, "The very first");
  app.tried = "Opened the page before anybody had sent a message.";
  const empty = "first-message-lost";
  await expectShown(ana, "The very first", { undelivered: empty, arrived: empty, stopped: empty });
}

/** They all wait at the server's door, and go in together. Gives those that were sent. */
async function sendTogether(app: App, texts: string[]): Promise<string[]> {
  const own = app.subject.pages.home.use?.request;
  const sender = own ? undefined : await open(app, "Cleo", "home");
  await sender?.canSend();
  const door = app.wire.hold(({ direction }) => direction === "to-server", { silent: true });
  const replies = Promise.allSettled(
    own ? texts.map((text) => requestFor(app, own, text, "Cleo")) : [],
  );
  if (own) await app.until(() => door.caught.length >= texts.length);
  for (const text of texts) if (await sender?.canSend()) await sender?.sendNow(text);
  door.release();
  await app.reply(replies);
  await app.settle();
  const sent = app.wire.events.filter(({ direction }) => direction === "to-server");
  return texts.filter((text) => sent.some(carries(text)));
}

export async function keepsAllAtOnce(check: Check): Promise<void> {
  const app = await startChat(check);
  const texts = await sendTogether(
    app,
    [..."ABCDEFGHIJ"].map((letter) => `Message ${letter}`),
  );
  if (texts.length < 2) check.notApplicable("the page sends one message at a time");
  await app.tick();
  app.timeline.startHere();
  const ana = await open(app, "Ana", "home");
  if (await ana.comesToShow(texts)) return;
  const shown = await ana.conversation();
  const lost = texts.filter((text) => !shown.includes(text));
  const hasArrived = lost.some((text) => ana.received().some(carries(text)));
  const diagram = app.timeline.draw();

  // The moment is to blame only if the same messages are kept when they come one by one.
  const calm = await startChat(check);
  await post(calm, ...texts);
  if (!(await (await open(calm, "Ana", "home")).comesToShow(texts))) {
    check.notApplicable("the chat does not show ten quick messages, even one by one");
  }
  fail({
    mistake: hasArrived ? "same-time-dropped" : "lost-write",
    tried: `${texts.length} messages at the same moment, then a new page.`,
    expected: "the page shows them all",
    got: `It never shows ${lost.length} of them, such as "${lost[0]}".`,
    diagram,
  });
}
