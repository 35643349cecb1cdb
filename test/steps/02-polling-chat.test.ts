import request from "supertest";
import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  fail,
  hasNoTypeErrors,
  notApplicable,
  orElse,
  start,
  startsAndListens,
} from "../kit/index.ts";
import {
  adviseOnFaults,
  checkShowing,
  checkValidation,
  expectToOutliveRestart,
} from "./chat/message-checks.ts";
import {
  betweenPolls,
  carries,
  expectOnce,
  isRequestFrom,
  open,
  openCaughtUp,
  POLLING,
  post,
  postNow,
} from "./chat/people.ts";
import { expectSent, whyNotShown } from "./chat/reasons.ts";

checkStep(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", () => startsAndListens());

  test("takes a message at POST /message", async () => {
    await postNow(await start(), "Hello");
  });

  test("shows the earlier messages on a page that opens", async () => {
    const app = await start();
    await post(app, "First of all", "Second of all");
    const ana = await open(app, "Ana", POLLING);

    // A page may wait for its first interval. It may not wait for the server to have news.
    const shows = async () => (await ana.timesShown("First of all")) > 0;
    await app.until(async () => (await shows()) || ana.waitingRequests().length > 0);
    if (!(await app.until(shows, 1000)) && ana.waitingRequests().length > 0) {
      const [diagram, unanswered] = [app.story.draw(), ana.received().length === 0];
      await post(app, "Wake up");
      if (unanswered || (await ana.comesToShow("First of all"))) {
        const expected = "the page shows both messages at once";
        fail({ mistake: "first-load-hangs", expected, got: "Its request is held.", diagram });
      }
    }
    await ana.comesToShow("First of all");
    await expectOnce(
      ana,
      ["First of all", "Second of all"],
      await whyNotShown(ana, "Second of all"),
    );
    const withName = blame(
      "message-not-shown",
      "the sender's name, Cleo",
      await ana.conversation(),
    );
    expect(await ana.timesShown("Cleo"), withName).toBeGreaterThan(0);
  });

  test("shows what one person sends on another's page", async () => {
    const app = await start();
    const [ana, ben] = await openCaughtUp(app, POLLING, "Ana", "Ben");
    const polls = ben.sent().length - ben.waitingRequests().length;
    await ana.send("Anyone here?");
    await expectSent(ana, "Anyone here?");

    await ben.comesToShow("Anyone here?");
    const mistake =
      ben.sent().length === polls ? "never-polls" : await whyNotShown(ben, "Anyone here?");
    await expectOnce(ben, "Anyone here?", mistake);

    await ben.send("Yes, me");
    await ana.comesToShow("Yes, me");
    await post(app, "And me");
    const before = ben.sent().length;
    await ben.comesToShow("And me");
    const stopped = ben.sent().length === before && ben.waitingRequests().length === 0;
    await expectOnce(ben, "And me", stopped ? "never-polls" : await whyNotShown(ben, "And me"));
  });
});

checkValidation(POLLING);
checkShowing(POLLING);

test("keeps every one of ten messages that are sent at once", async () => {
  const app = await start();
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

  app.story.startHere();
  app.tried = "Ten messages at the same moment, then a new page.";
  await expectOnce(await open(app, "Ana", POLLING), texts, "lost-write");
});

test("shows a message that comes between two polls", async () => {
  const app = await start();
  const [ana] = await openCaughtUp(app, POLLING, "Ana");
  await betweenPolls(
    ana,
    () => post(app, "One"),
    () => post(app, "In between"),
  );

  await expectOnce(ana, "In between", "lost-between-polls");
});

test("shows two messages that come in the same millisecond", async () => {
  const app = await start();
  const [ana] = await openCaughtUp(app, POLLING, "Ana");
  await app.tick();
  await betweenPolls(
    ana,
    () => postNow(app, "Snap"),
    () => postNow(app, "Same moment"),
  );

  app.tried = "Two messages in one millisecond, with a poll answered between them.";
  await expectOnce(ana, ["Snap", "Same moment"], "timestamp-cursor");
});

test("shows each message once when a reply is slow", async () => {
  // A poll may take more than one request. Each reply in turn is the slow one, up to the message's.
  for (const turn of [1, 2, 3]) {
    const app = await start();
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
    let missing = ana.sent().length > polls ? "overlapping-polls" : "lost-between-polls";
    if (ana.sent().length === polls && /\d{13}|\d{4}-\d\d-\d\dT/.test(ana.sent().at(-1).url))
      missing = "timestamp-cursor";
    slow.release();

    // One more message finds a cursor that the slow reply has moved.
    await app.settle();
    await post(app, "Last one");
    await expectOnce(ana, ["Slow one", "Quick one", "Last one"], missing, { doubled: missing });
    if (slow.caught.some(carries("Slow one"))) break;
  }
});

test("keeps polling after a request fails", async () => {
  const app = await start();
  const [ana] = await openCaughtUp(app, POLLING, "Ana");
  const failed = app.wire.fail(isRequestFrom(ana), { once: true });
  await post(app, "Before the fault");
  await app.until(() => failed.caught.length > 0);
  await post(app, "After the fault");

  const texts = ["Earlier on", "Before the fault", "After the fault"];
  await expectOnce(ana, texts, "poll-dies-on-error", { withinMs: 60_000 });
});

describe("advice", () => {
  /** A page whose poll the server is holding, or undefined if the server holds none. */
  async function longPollingPage() {
    const app = await start();
    const [ana] = await openCaughtUp(app, POLLING, "Ana");
    const polls = ana.sent().length;
    await app.until(() => ana.waitingRequests().length > 0 || ana.sent().length > polls + 2);
    return ana.waitingRequests().length > 0 ? ana : undefined;
  }

  test("holds a poll until there is news", async () => {
    orElse("the server does not hold a poll until there is news");
    const got = "Every poll is answered at once, even with nothing new.";
    const held = blame("short-polling", "the server holds a poll while nothing is new", got);
    expect(await longPollingPage(), held).toBeDefined();
  });

  test("lets go of a held poll after a time, and when its page leaves", async (context) => {
    orElse("the server keeps a held poll for too long");
    const ana = (await longPollingPage()) ?? notApplicable(context, "no poll is held");
    const { app } = ana;
    const [poll] = ana.waitingRequests();
    const ended = await app.until(() => !ana.waitingRequests().includes(poll), 120_000);
    const limit = "a held poll ends within two minutes";
    expect(ended, blame("waiter-never-released", limit, "It is held for ever.")).toBe(true);

    await app.until(() => ana.waitingRequests().length > 0);
    await ana.close();
    const before = (await app.server.observe()).repliesToNobody;
    await post(app, "Anyone left?");
    const got = "The next message was sent to the page that had left.";
    const forgets = blame("waiter-never-released", "the server forgets a page that has left", got);
    expect((await app.server.observe()).repliesToNobody, forgets).toBe(before);
  });

  test("sends a page only what is new to it", async () => {
    orElse("the server sends a page what it already has");
    const app = await start();
    await post(app, "Old news");
    const [ana] = await openCaughtUp(app, POLLING, "Ana");
    await post(app, "Fresh news");
    await ana.comesToShow("Fresh news");

    const reply = ana.received().findLast(carries("Fresh news"))?.body ?? "";
    const got = 'The reply holds "Old news" again.';
    expect(reply, blame("since-ignored", "a reply with the new message alone", got)).not.toContain(
      "Old news",
    );
  });

  adviseOnFaults(POLLING);

  test("goes on after the server restarts", async () => {
    orElse("the page goes wrong after the server restarts");
    await expectToOutliveRestart(POLLING);
  });

  test("has no type errors", hasNoTypeErrors);
});
