// How messages get to a page that polls, also when they race with its polls.
import { type ChatPage, type Check, fail } from "../kit.ts";
import {
  betweenPolls,
  carries,
  isRequestFrom,
  openCaughtUp,
  post,
  postNow,
  startChat,
} from "./people.ts";
import { expectShown } from "./sending.ts";

const DROPPED = "same-time-dropped";

/** A page may wait for its first interval. It may not wait for the server to have news. */
export async function expectFirstPollAnswered(page: ChatPage, earlier: string): Promise<void> {
  const { app } = page;
  const heard = (): boolean => page.received().some(carries(earlier));
  await app.until(() => heard() || page.waitingRequests().length > 0);
  if ((await app.until(heard, 1000)) || page.waitingRequests().length === 0) return;

  const [diagram, unanswered] = [app.timeline.draw(), page.received().length === 0];
  await post(app, "Wake up");
  await app.until(heard, 60_000);
  // An app of its own shape may keep no messages at all.
  const isWoken = unanswered && !app.subject.isOwnShape && page.received().some(carries("Wake up"));
  if (heard() || isWoken) {
    const expected = "the page shows both messages at once";
    fail({ mistake: "first-load-hangs", expected, got: "Its request is held.", diagram });
  }
  if (page.received().length > 0) return;
  const got = "It is still open after a new message, and a minute more.";
  fail({ mistake: "never-replies", expected: "a reply to the page's request", got });
}

/** The mistake to suspect if the page's cursor is a time: in seconds, in milliseconds, or as a date. */
function cursorSuspect(page: ChatPage): string | undefined {
  const time = /(?<![\w-])\d{10}(\d{3})?(?![\w-])|\d{4}-\d\d-\d\dT|GMT/;
  const asksByTime = page.sent().some(({ url, body }) => time.test(`${url} ${body}`));
  return asksByTime ? "timestamp-cursor" : undefined;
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
    undelivered: check.run.found.some(({ mistake }) => mistake === DROPPED)
      ? DROPPED
      : cursorSuspect(ana),
    arrived: DROPPED,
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
  // A second reply with a message shows which of the page's requests are its polls.
  await post(app, "All is well");
  await ana.comesToShow("All is well");
  const failed = app.wire.fail(isRequestFrom(ana));
  await post(app, "Before the fault");
  // The try after a failure can fail too.
  for (const tries of [1, 2, 3]) await app.until(() => failed.caught.length >= tries, 60_000);
  failed.release();
  const isDeaf = app.subject.allowances?.includes("deaf-between-polls");
  if (isDeaf) await app.until(() => ana.waitingRequests().length > 0, 60_000);
  await post(app, "After the fault");

  const texts = [...(isDeaf ? [] : ["Earlier on", "Before the fault"]), "After the fault"];
  await expectShown(ana, texts, { stopped: "poll-dies-on-error" }, { withinMs: 120_000 });
}
