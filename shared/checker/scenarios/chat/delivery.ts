// Whether messages get to a page, however they travel.

import type { WireEvent } from "../../../wire/events.ts";
import { POLL_PAUSE_MS } from "../../limits.ts";
import { type App, blame, type ChatPage, type Check, expect, fail, type PageKind } from "../kit.ts";
import { expectOwnPort } from "./handshake.ts";
import { whyMissing } from "./message-causes.ts";
import { requestFor } from "./others.ts";
import {
  carries,
  expectOnce,
  hasSocket,
  open,
  openCaughtUp,
  post,
  postNow,
  startChat,
  untilAsking,
} from "./people.ts";
import { expectFirstPollAnswered } from "./polling.ts";
import { expectAccepted, expectSender, expectSent, expectShown, refusalTo } from "./sending.ts";
import { whyNotPushed } from "./socket-causes.ts";

export async function showsHistory(check: Check, kind: PageKind = "home"): Promise<void> {
  const app = await startChat(check);
  await postNow(app, "First of all", "Dev");
  await post(app, "Second of all");
  const ana = await open(app, "Ana", kind);
  const polls = ana.use.transport === "polling";

  const { isOwnShape } = check.subject;
  if (polls) await expectFirstPollAnswered(ana, "First of all");
  await expectShown(
    ana,
    ["First of all", "Second of all"],
    polls && !isOwnShape ? {} : { undelivered: "history-missing" },
  );
  await expectSender(ana, "First of all", "Dev");
  await expectSender(ana, "Second of all", "Cleo");
  await expectOwnPort(ana);
}

/** A message that one page has sent, and that both pages show. */
export interface Turn {
  sender: ChatPage;
  reader: ChatPage;
  text: string;
  sent: WireEvent;
}

/** Two people write in turn. `alsoExpect` holds what a lesson fixes about the way of a message. */
export async function carriesMessages(
  check: Check,
  kind: PageKind = "home",
  alsoExpect?: (turn: Turn) => Promise<void>,
): Promise<ChatPage[]> {
  const app = await startChat(check);
  const [ana, ben] = await openCaughtUp(app, kind, "Ana", "Ben");
  const { transport } = ana.use;
  if (transport === "websocket") await app.until(() => [ana, ben].every(hasSocket));
  // What Ben's page was sent as it opened is not for Ana's.
  if ((await ana.timesShown("Earlier on")) > 1) await expectShown(ana, "Earlier on");

  const suspects = transport === "event-stream" ? { undelivered: "not-pushed" } : {};
  const turns = [
    [ana, ben, "Anyone here?"],
    [ben, ana, "Yes, me"],
  ] as const;
  for (const [sender, reader, text] of turns) {
    if (transport === "polling") await untilAsking(ana, ben);
    // A page may wait on one poll while another pauses.
    if (transport === "polling" && app.subject.isOwnShape) await app.wait(POLL_PAUSE_MS);
    await sender.send(text);
    const sent = await expectSent(sender, text);
    for (const page of [reader, sender]) {
      await expectOnce(page, text, () =>
        transport === "websocket"
          ? whyNotPushed(sender, page, text)
          : whyMissing(page, text, suspects),
      );
    }
    await alsoExpect?.({ sender, reader, text, sent });
  }
  return [ana, ben];
}

/** Gives the page, if pressing Send gets the text to the server, and that does not refuse it. */
export async function pageThatSends(check: Check, kind: PageKind): Promise<ChatPage | undefined> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", kind);
  await app.until(() => ana.received().length > 0);
  const isSent = () => ana.sent().some(carries("Anyone"));
  const finding = await check.findingFrom(() => ana.send("Anyone here?"));
  return !finding && (await app.until(isSent)) && !refusalTo(ana) ? ana : undefined;
}

export async function sendsWhatIsTyped(check: Check): Promise<void> {
  const ana = await open(await startChat(check), "Ana", "home");
  await ana.send("Anyone here?");
  await expectSent(ana, "Anyone here?");
}

export async function showOnce(check: Check, kind: PageKind): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, kind, "Ana");
  if (ana.use.transport === "polling") await untilAsking(ana);
  await ana.send("Lunch is at noon");
  await expectAccepted(ana);
  await expectShown(ana, "Lunch is at noon");
  await post(app, "Soup for me");
  await expectShown(ana, "Soup for me");
  // Long enough for a long poll to run out, and for the next to be answered.
  const [poll] = ana.waitingRequests();
  await app.wait(31_000);
  await app.until(() => !ana.waitingRequests().includes(poll), 90_000);
  await expectShown(ana, ["Earlier on", "Lunch is at noon", "Soup for me"]);

  app.tried = "Left the page open for half a minute with nothing new, and then sent more messages.";
  await post(app, "Soup for me", "Still there?");
  await expectShown(ana, ["Still there?", "Earlier on"], { stopped: "stops-when-quiet" });
  const times = await ana.timesShown("Soup for me");
  const twice = blame(
    "repeat-dropped",
    "a text that is sent twice shows twice",
    `It shows ${times} time.`,
  );
  expect(times, twice).toBeGreaterThan(1);
}

export async function showsSender(check: Check): Promise<void> {
  if (!check.subject.pages.home.use.hasNames) check.notApplicable("the chat has no names");
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "home", "Ana");
  // A notice such as "Dev has joined" has the name too, so it must show once more after that.
  await postNow(app, "Knock knock", "Dev");
  await post(app, "Who is there?");
  await ana.comesToShow("Who is there?");
  const times = async () => (await ana.conversation()).match(/\bdev/gi)?.length ?? 0;
  const before = await times();
  await postNow(app, "Guess who", "Dev");
  await expectShown(ana, "Guess who");
  await expectSender(ana, "Guess who", "Dev");
  if ((await times()) > before || !(await ana.timesShown("Knock knock"))) return;
  const expected = `Ana's page shows "Guess who" as a message from Dev`;
  fail({ mistake: "name-not-shown", expected, got: "The name does not come with the message." });
}

export async function showsFirstMessage(check: Check, kind: PageKind = "home"): Promise<ChatPage> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", kind);
  const empty = "first-message-lost";
  await app.until(() => ana.sent().length > 0);
  if (await ana.ownError()) {
    // Such a page may recover with somebody else's message, and in a new chat there is nobody else.
    app.tried = "Opened the page while the chat had no message yet, and sent one from it.";
    await ana.send("Am I alone?");
    await expectOnce(ana, "Am I alone?", empty);
  }
  await post(app, "The very first");
  app.tried = "Opened the page while the chat had no message yet.";
  await expectShown(ana, "The very first", { undelivered: empty, arrived: empty, stopped: empty });
  return ana;
}

/** They all wait at the server's door, and go in together. Gives those that were sent. */
async function sendTogether(app: App, texts: string[]): Promise<string[]> {
  const own = app.subject.pages.home.use.request;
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

/** `ifLostAnyway` judges a new page that lacks some of the texts even when they came one by one. */
export async function keepsAllAtOnce(
  check: Check,
  kind: PageKind = "home",
  ifLostAnyway = async (_page: ChatPage, _texts: string[]): Promise<void> =>
    check.notApplicable("the chat does not show ten quick messages, even one by one"),
): Promise<{ ana: ChatPage; texts: string[] }> {
  const app = await startChat(check);
  const texts = await sendTogether(
    app,
    [..."ABCDEFGHIJ"].map((letter) => `Message ${letter}`),
  );
  if (texts.length < 2) check.notApplicable("the page sends one message at a time");
  await app.tick();
  app.timeline.startHere();
  const ana = await open(app, "Ana", kind);
  if (await ana.comesToShow(texts)) return { ana, texts };
  const shown = await ana.conversation();
  const lost = texts.filter((text) => !shown.includes(text));
  const hasArrived = lost.some((text) => ana.received().some(carries(text)));
  const diagram = app.timeline.draw();

  // The moment is to blame only if the same messages are kept when they come one by one.
  const calm = await startChat(check);
  await post(calm, ...texts);
  calm.timeline.startHere();
  calm.tried = "Ten messages, one after another, then a new page.";
  const later = await open(calm, "Ana", kind);
  if (!(await later.comesToShow(texts))) await ifLostAnyway(later, texts);
  const isForTime = hasArrived || (await losesByTime(check, kind, texts));
  const why = hasArrived
    ? " It did reach the page."
    : " Messages are also lost when they are sent one by one, if the server's clock shows the same time for them.";
  fail({
    mistake: isForTime ? "same-time-dropped" : "lost-write",
    tried: `${texts.length} messages at the same moment, then a new page.`,
    expected: "the page shows all the messages",
    got: `It never shows ${lost.length} of them, such as "${lost[0]}".${isForTime ? why : ""}`,
    diagram,
  });
}

/** No request overlaps another here, and no timer runs, so only the time on the clock differs. */
async function losesByTime(check: Check, kind: PageKind, texts: string[]): Promise<boolean> {
  const keepsWith = async (gapMs: number): Promise<boolean> => {
    const app = await startChat(check);
    for (const text of texts) {
      await postNow(app, text);
      await app.settle();
      await app.server.process?.call("skip", gapMs);
    }
    await app.tick();
    return (await open(app, "Ana", kind)).comesToShow(texts);
  };
  return !(await keepsWith(0)) && keepsWith(1);
}

/** After a restart the server has forgotten everything, and the page's cursor means nothing to it. */
export async function expectToOutliveRestart(check: Check, kind: PageKind): Promise<void> {
  const app = await startChat(check);
  await post(app, "First of all", "Second of all");
  const [ana] = await openCaughtUp(app, kind, "Ana");
  await app.restart();
  await post(app, "Back again");
  const suspects = { undelivered: "stale-cursor", arrived: "stale-cursor" };
  const finding = await check.findingFrom(() =>
    expectShown(ana, "Back again", suspects, { withinMs: 60_000 }),
  );
  if (!finding) return;
  // Every page's request fails during a restart, so that error points to no slip.
  fail((await ana.ownError()) ? finding : { ...finding, thrown: undefined, at: undefined });
}
