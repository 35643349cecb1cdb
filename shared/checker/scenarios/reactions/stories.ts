// Each story is one thing that reactions must do, on either page. A design may limit a page to one
// reaction for a message, so only the story about that has a page press twice on the same one.
import { POLL_PAUSE_MS } from "../../limits.ts";
import type { Reaction } from "../../subject/page-use.ts";
import { betweenPolls, carries, expectOnce, open, post } from "../chat/people.ts";
import { blame, type ChatPage, expect, type Finding, fail } from "../kit.ts";
import { whyMiscounted, whyNoTotals, whyNotTwo, whyUnprompted } from "./count-causes.ts";
import {
  countsIn,
  expectCounts,
  expectShownCounts,
  FIRST,
  isReplyToPress,
  LIVE,
  lacksDislike,
  type Press,
  pastPause,
  press,
  type Scene,
  SECOND,
  THIRD,
  TWINS,
  type Why,
} from "./scene.ts";

const MOVED = "like-moves-timestamp";

async function orderOn(page: ChatPage, texts: string[]): Promise<string> {
  const shown = await page.conversation();
  return texts.toSorted((a, b) => shown.indexOf(a) - shown.indexOf(b)).join("\n");
}

/** Each text must still show once, and in the order that `orderOn` gave before. */
async function expectInPlace(page: ChatPage, before: string): Promise<void> {
  const texts = before.split("\n");
  await expectOnce(page, texts, null, { doubled: MOVED });
  const now = await orderOn(page, texts);
  const expected = `the messages keep their order on ${page.name}'s page:\n${before}`;
  expect(now, blame(MOVED, expected, now)).toBe(before);
}

/** Sends a message for one story alone, and waits until both pages have it. */
async function newMessage({ app, ana, ben }: Scene, text: string): Promise<string> {
  await post(app, text);
  for (const page of [ana, ben]) await expectOnce(page, text, null);
  return text;
}

/** A browser keeps six requests open at most, so a page whose likes get no reply soon stands still. */
async function expectAnswered({ app }: Scene, { sent, reply }: Press): Promise<void> {
  const request = sent();
  if (!request || request.socket || reply() || (await app.until(reply))) return;
  const got = "The like is counted, and its request is still open.";
  const expected = `a reply to ${request.method} ${request.url}`;
  fail({ mistake: "never-replies", expected, got, diagram: "" });
}

export async function aLikeReachesEveryone(scene: Scene): Promise<void> {
  const { app, kind, path, ana, ben, counts } = scene;
  const pages = [ben, ana];
  const presses: Press[] = [];
  const order = await orderOn(ben, [FIRST, SECOND, THIRD, LIVE]);
  const history = await orderOn(ben, [FIRST, SECOND, THIRD]);

  async function react(by: ChatPage, reaction: Reaction, text: string): Promise<void> {
    if (reaction === "dislike" && lacksDislike(by)) return;
    await pastPause(by);
    app.timeline.startHere();
    const pressed = await press(by, text, reaction);
    if (!pressed) {
      const [mistake, name] =
        reaction === "like" ? ["no-like-button", "Like"] : ["no-dislike", "Dislike"];
      const expected = `a button named ${name} on each message`;
      fail({ mistake, expected, got: `"${text}" has none, or it is hidden.` });
    }
    presses.push(pressed);
    counts[text][reaction === "like" ? 0 : 1] += 1;
    for (const page of pages) {
      await expectCounts(page, text, counts[text], (shown) =>
        whyMiscounted(scene, page, presses, shown),
      );
    }
  }

  async function expectAll(page: ChatPage, why: Why): Promise<void> {
    for (const [text, wanted] of Object.entries(counts))
      await expectCounts(page, text, wanted, why);
  }

  await expectCounts(
    ana,
    LIVE,
    [0, 0],
    () => whyUnprompted(scene) ?? { mistake: null, also: "Nobody has pressed anything yet." },
  );
  await react(ana, "like", FIRST);
  await expectInPlace(ben, order);
  await expectAll(ben, () => ({
    mistake: "wrong-row-updated",
    also: `Only "${FIRST}" was liked.`,
  }));

  // No two messages get the same counts, so a number in the wrong row or place always shows.
  await react(ben, "like", FIRST);
  await react(ben, "like", LIVE);
  await react(ana, "dislike", LIVE);
  await react(ana, "dislike", SECOND);
  await react(ben, "dislike", SECOND);

  await expectAnswered(scene, presses[0]);

  if (app.subject.allowances?.includes("no-history")) return;
  app.timeline.startHere();
  const dan = await open(app, "Dan", kind);
  app.tried = `After some likes and dislikes, Dan opens ${path}.`;
  const whyMissing = async (text: string): Promise<Finding> =>
    dan.received().some(carries(text))
      ? {
          mistake: null,
          got: "It reached the page, and never shows. Do two messages have one id now?",
        }
      : { mistake: "history-missing", got: "It never shows." };
  await expectOnce(dan, Object.keys(counts), whyMissing, { doubled: MOVED });
  await expectAll(dan, () => whyNoTotals(scene, dan));
  await expectInPlace(dan, history);
  pages.push(dan);
  await react(dan, "like", LIVE);
  await dan.close();

  app.tried = "Some likes and dislikes, and then a new message.";
  await newMessage(scene, "Anything else");
  await expectInPlace(ben, order);
  await expectAll(ben, () => ({ mistake: null, also: "It had the right counts before." }));
}

export async function twoLikesAtOnceMakeTwo(scene: Scene): Promise<void> {
  const { app, path, ana, ben } = scene;
  app.timeline.startHere();
  app.tried = `On ${path}, Ana and Ben like the same message at the same moment.`;
  await pastPause(ana);
  // Neither page hears of the other's like before it sends its own.
  // An event stream is one reply, which has begun already, so there the likes wait.
  const held = ana.use.transport === "event-stream" ? "to-server" : "to-page";
  const news = app.wire.hold(({ direction }) => direction === held);
  await ana.react(THIRD, "like");
  await ben.react(THIRD, "like");
  news.release();

  for (const page of [ana, ben])
    await expectCounts(page, THIRD, [2, 0], (shown) => whyNotTwo(scene, shown));
}

export async function twinsKeepTheirOwnLikes({ app, ana }: Scene): Promise<void> {
  const why = (): string => "timestamp-as-id";
  app.timeline.startHere();
  app.tried = "Two messages in one millisecond, then a like of one and a dislike of the other.";
  // A page that was open already may have lost one of them, which is another mistake.
  if (app.subject.allowances?.includes("no-history") && !(await ana.comesToShow(TWINS))) return;
  await expectOnce(ana, TWINS, why());
  await pastPause(ana);
  await ana.react(TWINS[1], "like");
  await expectCounts(ana, TWINS[1], [1, 0], why);
  if (lacksDislike(ana)) return expectCounts(ana, TWINS[0], [0, 0], why);
  await pastPause(ana);
  await ana.react(TWINS[0], "dislike");
  await expectCounts(ana, TWINS[0], [0, 1], why);
  await expectCounts(ana, TWINS[1], [1, 0], why);
}

/** A page that adds one when its reply comes may have heard the new count already. */
async function likeWithSlowReply(page: ChatPage, text: string): Promise<void> {
  const { app } = page;
  const reply = app.wire.hold(isReplyToPress(page));
  await page.react(text, "like");
  await app.until(async () => (await page.counts(text)).startsWith("1 "), POLL_PAUSE_MS);
  reply.release();
  await app.settle();
  if (!(await page.counts(text)).startsWith("2 ")) return;
  app.tried = `${page.name} likes a message. The new count reaches her before the reply does.`;
  await expectShownCounts(page, text, [1, 0], () => "like-counted-twice");
}

/** A second press may count, do nothing, or take the like back. The pages must agree on which. */
export async function aSecondPressCountsAtMostOnce(scene: Scene): Promise<void> {
  const { app, path, ana, ben } = scene;
  const text = await newMessage(scene, "Press me");
  app.timeline.startHere();
  app.tried = `On ${path}, Ana presses Like twice on one message.`;
  await pastPause(ana);
  await likeWithSlowReply(ana, text);
  for (const page of [ana, ben]) await expectCounts(page, text, [1, 0]);
  await pastPause(ana);
  await ana.react(text, "like");
  // Both pages have heard of the press by the time that they show a later message.
  await newMessage(scene, "That is all");
  await app.until(async () => (await ana.counts(text)) === (await ben.counts(text)));

  const [likes] = countsIn(await ben.counts(text));
  await expectCounts(ben, text, [Math.min(likes, 2), 0], () =>
    likes > 2 ? "like-counted-twice" : null,
  );
  await expectCounts(ana, text, [likes, 0], () => ({
    mistake: null,
    also: "The two pages do not agree.",
  }));
}

/** A socket is always listening, so only a polling page can miss a like in this way. */
export async function aLikeBetweenPollsIsKept(scene: Scene): Promise<void> {
  const { app, ana, ben } = scene;
  // A page that never hears of a like has been told so already.
  if (app.subject.allowances?.includes("counts-after-reload")) {
    await pastPause(ana);
    await ben.react(SECOND, "like");
    if (!(await app.until(async () => (await ana.counts(SECOND)).startsWith("1 ")))) return;
  }
  const text = await newMessage(scene, "Mind the gap");
  app.timeline.startHere();
  app.tried = "Ben likes a message while Ana's page has no poll waiting.";
  await betweenPolls(
    ana,
    // A page may have a poll of its own for likes, which only a like ends.
    () => post(app, "One more thing").then(() => ben.react(TWINS[0], "like")),
    () => ben.react(text, "like"),
  );

  await expectShownCounts(ana, text, [1, 0], (shown) =>
    shown.startsWith("0") ? "like-lost-between-polls" : "like-counted-twice",
  );
}
