import request from "supertest";
import { describe, expect, test } from "vitest";
import { adviceFrom } from "../../shared/checker/scenarios/chat/advice.ts";
import { expectOwnPort } from "../../shared/checker/scenarios/chat/handshake.ts";
import {
  checkShowing,
  expectToOutliveRestart,
} from "../../shared/checker/scenarios/chat/messages.ts";
import { adviseOnPage } from "../../shared/checker/scenarios/chat/page-advice.ts";
import {
  betweenPolls,
  carries,
  expectOnce,
  isPost,
  isRequestFrom,
  open,
  openCaughtUp,
  POLLING,
  post,
  postNow,
  untilAsking,
} from "../../shared/checker/scenarios/chat/people.ts";
import { aQuietChat } from "../../shared/checker/scenarios/chat/polling-advice.ts";
import { expectShown, startChat, whyMissing } from "../../shared/checker/scenarios/chat/message-causes.ts";
import { adviseOnRefusing, checkValidation } from "../../shared/checker/scenarios/chat/refusing.ts";
import { expectSender, expectSent } from "../../shared/checker/scenarios/chat/sending.ts";
import {
  blame,
  type ChatPage,
  checkStep,
  fail,
  hasNoTypeErrors,
  orElse,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";

checkStep(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", () => startsAndListens());

  test("takes a message at POST /message", async () => {
    await postNow(await startChat(), "Hello");
  });

  test("shows the earlier messages on a page that opens", async () => {
    const app = await startChat();
    await postNow(app, "First of all", "Dev");
    await post(app, "Second of all");
    const ana = await open(app, "Ana", POLLING);

    // A page may wait for its first interval. It may not wait for the server to have news.
    const heard = () => ana.received().some(carries("First of all"));
    await app.until(() => heard() || ana.waitingRequests().length > 0);
    if (!(await app.until(heard, 1000)) && ana.waitingRequests().length > 0) {
      const [diagram, unanswered] = [app.timeline.draw(), ana.received().length === 0];
      await post(app, "Wake up");
      await app.until(heard, 60_000);
      if (heard() || (unanswered && ana.received().some(carries("Wake up")))) {
        const expected = "the page shows both messages at once";
        fail({ mistake: "first-load-hangs", expected, got: "Its request is held.", diagram });
      }
      if (ana.received().length === 0) {
        const got = "It is still open after a new message, and a minute more.";
        fail({ mistake: "never-replies", expected: "a reply to the page's request", got });
      }
    }
    await expectShown(ana, ["First of all", "Second of all"]);
    await expectSender(ana, "First of all", "Dev");
    await expectSender(ana, "Second of all", "Cleo");
    await expectOwnPort(ana);
  });

  test("shows what one person sends on another's page", async () => {
    const app = await startChat();
    const [ana, ben] = await openCaughtUp(app, POLLING, "Ana", "Ben");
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
        "the page sends to POST /message",
        `${sent.method} ${sent.url}`,
      );
      expect(isPost(sent), elsewhere).toBe(true);
      await expectShown(reader, text);
      await expectSender(reader, text, sender.name);
      await expectShown(sender, text);
    }
    await post(app, "And me");
    await expectShown(ben, ["And me", "Yes, me", "Anyone here?", "Earlier on"]);
  });
});

checkValidation(POLLING);
checkShowing(POLLING);

/** What it means when a message is lost only if others come at the same moment. */
const OF_ONE_MOMENT = {
  "message-not-delivered": "lost-write",
  "message-not-shown": "same-time-dropped",
};

test("keeps every one of ten messages that are sent at once", async () => {
  const app = await startChat();
  const texts = [..."ABCDEFGHIJ"].map((letter) => `Message ${letter}`);
  // All ten wait at the server's door, and go in together.
  const door = app.wire.hold(({ kind }) => kind === "request", { silent: true });
  const posts = texts.map((message) =>
    request(app.url).post("/message").send({ user: "Cleo", message }),
  );
  const replies = Promise.allSettled(posts);
  await app.until(() => door.caught.length === texts.length);
  door.release();
  await app.reply(replies);

  app.timeline.startHere();
  app.tried = "Ten messages at the same moment, then a new page.";
  const ana = await open(app, "Ana", POLLING);
  await expectOnce(ana, texts, async (text) => {
    const seen = await whyMissing(ana, text);
    const mistake = OF_ONE_MOMENT[seen.mistake];
    if (!mistake) return seen;
    // The moment is to blame only if the same ten are kept when they come one by one.
    const calm = await startChat();
    await post(calm, ...texts);
    const areKept = await (await open(calm, "Ana", POLLING)).comesToShow(texts);
    calm.tried = app.tried;
    return areKept ? { ...seen, mistake } : seen;
  });

  // As text, a cursor of 10 comes before one of 9.
  app.tried = "One more message, after ten.";
  await post(app, "Number eleven");
  await expectShown(ana, ["Number eleven", ...texts]);
});

test("shows a message that comes between two polls", async () => {
  const app = await startChat();
  const [ana] = await openCaughtUp(app, POLLING, "Ana");
  await betweenPolls(
    ana,
    () => post(app, "One more"),
    () => post(app, "In between"),
  );

  await expectShown(ana, ["In between", "One more"], { undelivered: "lost-between-polls" });
});

/** True if the page's cursor is a time: in seconds, in milliseconds, or as a date. */
function asksByTime(page: ChatPage): boolean {
  const time = /(?<![\w-])\d{10}(\d{3})?(?![\w-])|\d{4}-\d\d-\d\dT|GMT/;
  return page.sent().some(({ url, body }) => time.test(`${url} ${body}`));
}

test("shows two messages that come in the same millisecond", async () => {
  const app = await startChat();
  const [ana] = await openCaughtUp(app, POLLING, "Ana");
  await app.tick();
  await betweenPolls(
    ana,
    () => postNow(app, "Snap"),
    () => postNow(app, "Same moment"),
  );

  app.tried = "Two messages in one millisecond, with a poll answered between them.";
  const byTime = asksByTime(ana) ? "timestamp-cursor" : undefined;
  await expectShown(ana, ["Snap", "Same moment"], {
    undelivered: byTime,
    arrived: "same-time-dropped",
  });
});

test("shows each message once when a reply is slow", async () => {
  // A poll may take more than one request. Each reply in turn is the slow one, up to the message's.
  for (const turn of [1, 2, 3]) {
    const app = await startChat();
    const [ana] = await openCaughtUp(app, POLLING, "Ana");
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
    const undelivered = overlap ?? (asksByTime(ana) ? "timestamp-cursor" : "lost-between-polls");
    slow.release();

    // One more message finds a cursor that the slow reply has moved.
    await app.settle();
    await post(app, "Last one");
    const texts = ["Slow one", "Quick one", "Last one"];
    await expectShown(ana, texts, { undelivered, arrived: overlap }, { doubled: overlap });
    if (slow.caught.some(carries("Slow one"))) break;
  }
});

test("keeps polling after a request fails", async () => {
  const app = await startChat();
  const [ana] = await openCaughtUp(app, POLLING, "Ana");
  const failed = app.wire.fail(isRequestFrom(ana));
  await post(app, "Before the fault");
  // The try after a failure can fail too.
  for (const tries of [1, 2, 3]) await app.until(() => failed.caught.length >= tries, 60_000);
  failed.release();
  await post(app, "After the fault");

  const texts = ["Earlier on", "Before the fault", "After the fault"];
  await expectShown(ana, texts, { stopped: "poll-dies-on-error" }, { withinMs: 120_000 });
});

describe("advice", () => {
  const advise = adviceFrom(aQuietChat);
  advise("pause", "waits while nothing is new", "the page's loop never pauses");
  advise(
    "hold",
    "holds a poll until there is news",
    "the server does not hold a poll until there is news",
  );
  advise(
    "release",
    "lets go of a held poll after a time, and when its page leaves",
    "the server keeps a held poll for too long",
  );
  advise(
    "since",
    "sends a page only what is new to it",
    "the server sends a page what it already has",
  );

  adviseOnPage(POLLING);
  adviseOnRefusing();

  test("goes on after the server restarts", async () => {
    orElse("the page goes wrong after the server restarts");
    await expectToOutliveRestart(POLLING);
  });

  test("has no type errors", hasNoTypeErrors);
});
