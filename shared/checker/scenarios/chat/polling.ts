// How messages get to and from the page that polls, also when they race with its polls.
import request from "supertest";
import { blame, type Check, expect, fail } from "../kit.ts";
import { expectOwnPort } from "./handshake.ts";
import {
  betweenPolls,
  carries,
  expectOnce,
  inOwnFields,
  isPost,
  isRequestFrom,
  open,
  openCaughtUp,
  post,
  postNow,
  startChat,
  untilAsking,
} from "./people.ts";
import {
  cursorSuspect,
  explainingDoubles,
  whyFirstPollIsHeld,
  whyLostInCrowd,
} from "./polling-causes.ts";
import { expectSender, expectSent, expectShown } from "./sending.ts";

export async function takesMessage(check: Check): Promise<void> {
  await postNow(await startChat(check), "Hello");
}

export function showsHistory(check: Check): Promise<void> {
  return explainingDoubles(check, () => opensLate(check));
}

async function opensLate(check: Check): Promise<void> {
  const app = await startChat(check);
  await postNow(app, "First of all", "Dev");
  await post(app, "Second of all");
  const ana = await open(app, "Ana", "polling");

  // A page may wait for its first interval. It may not wait for the server to have news.
  const heard = (): boolean => ana.received().some(carries("First of all"));
  await app.until(() => heard() || ana.waitingRequests().length > 0);
  if (!(await app.until(heard, 1000)) && ana.waitingRequests().length > 0) {
    const finding = await whyFirstPollIsHeld(ana, heard);
    if (finding) fail(finding);
  }
  await expectShown(ana, ["First of all", "Second of all"]);
  await expectSender(ana, "First of all", "Dev");
  await expectSender(ana, "Second of all", "Cleo");
  await expectOwnPort(check, ana);
}

export function carriesMessages(check: Check): Promise<void> {
  return explainingDoubles(check, () => takeTurns(check));
}

async function takeTurns(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben] = await openCaughtUp(app, "polling", "Ana", "Ben");
  const turns = [
    [ana, ben, "Anyone here?"],
    [ben, ana, "Yes, me"],
  ] as const;
  for (const [sender, reader, text] of turns) {
    await untilAsking(ana, ben);
    await sender.send(text);
    const sent = await expectSent(sender, text);
    const elsewhere = blame(
      null,
      `the page sends to POST ${check.subject.messages.path}`,
      `${sent.method} ${sent.url}`,
    );
    expect(isPost(app, sent), elsewhere).toBe(true);
    await expectShown(reader, text);
    await expectSender(reader, text, sender.name);
    await expectShown(sender, text);
  }
  await post(app, "And me");
  await expectShown(ben, ["And me", "Yes, me", "Anyone here?", "Earlier on"]);
}

export async function keepsTenAtOnce(check: Check): Promise<void> {
  const app = await startChat(check);
  const texts = [..."ABCDEFGHIJ"].map((letter) => `Message ${letter}`);
  // All ten wait at the server's door, and go in together.
  const door = app.wire.hold(({ kind }) => kind === "request", { silent: true });
  const posts = texts.map((message) =>
    request(app.url)
      .post(check.subject.messages.path)
      .send(inOwnFields(app, { user: "Cleo", message })),
  );
  const replies = Promise.allSettled(posts);
  await app.until(() => door.caught.length === texts.length);
  door.release();
  await app.reply(replies);

  app.timeline.startHere();
  app.tried = "Ten messages at the same moment, then a new page.";
  const ana = await open(app, "Ana", "polling");
  await expectOnce(ana, texts, (text) => whyLostInCrowd(check, ana, text, texts));

  // As text, a cursor of 10 comes before one of 9.
  app.tried = "One more message, after ten.";
  await post(app, "Number eleven");
  await expectShown(ana, ["Number eleven", ...texts]);
}

export async function showsOneBetweenPolls(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  await betweenPolls(
    ana,
    () => post(app, "One more"),
    () => post(app, "In between"),
  );

  await expectShown(ana, ["In between", "One more"], { undelivered: "lost-between-polls" });
}

export async function showsTwoOfOneMillisecond(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  await app.tick();
  await betweenPolls(
    ana,
    () => postNow(app, "Snap"),
    () => postNow(app, "Same moment"),
  );

  app.tried = "Two messages in one millisecond, with a poll answered between them.";
  await expectShown(ana, ["Snap", "Same moment"], {
    undelivered: cursorSuspect(ana),
    arrived: "same-time-dropped",
  });
}

export async function bearsSlowReply(check: Check): Promise<void> {
  // A poll may take more than one request. Each reply in turn is the slow one, up to the message's.
  for (const turn of [1, 2, 3]) {
    const app = await startChat(check);
    const [ana] = await openCaughtUp(app, "polling", "Ana");
    await app.tick();
    let replies = 0;
    const slow = app.wire.hold(
      ({ lane, kind }) => lane === "Ana" && kind === "response" && ++replies === turn,
    );
    await post(app, "Slow one");
    await app.until(() => slow.caught.length > 0);
    await post(app, "Quick one");
    const polls = ana.sent().length;
    await app.until(() => ana.sent().length > polls + 2, 11_000);
    const overlap = ana.sent().length > polls ? "overlapping-polls" : undefined;
    const undelivered = overlap ?? cursorSuspect(ana) ?? "lost-between-polls";
    slow.release();

    // One more message finds a cursor that the slow reply has moved.
    await app.settle();
    await post(app, "Last one");
    const texts = ["Slow one", "Quick one", "Last one"];
    await expectShown(ana, texts, { undelivered, arrived: overlap }, { doubled: overlap });
    if (slow.caught.some(carries("Slow one"))) break;
  }
}

export async function outlivesFailedRequest(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  if (ana.use) await post(app, "All is well").then(() => ana.comesToShow("All is well"));
  const failed = app.wire.fail(isRequestFrom(ana));
  await post(app, "Before the fault");
  // The try after a failure can fail too.
  for (const tries of [1, 2, 3]) await app.until(() => failed.caught.length >= tries, 60_000);
  failed.release();
  await post(app, "After the fault");

  const texts = ["Earlier on", "Before the fault", "After the fault"];
  await expectShown(ana, texts, { stopped: "poll-dies-on-error" }, { withinMs: 120_000 });
}
