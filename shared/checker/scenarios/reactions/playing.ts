// Plays the stories on one page, so that one fault does not hide the next.

import { openCaughtUp, startChat } from "../chat/people.ts";
import { type Check, type Finding, fail, type PageKind } from "../kit.ts";
import { expectCounts, FIRST, type Scene, setScene } from "./scene.ts";
import * as stories from "./stories.ts";

export type Story = (scene: Scene) => Promise<void>;

export const ON_BOTH: Story[] = [
  stories.aLikeReachesEveryone,
  stories.twoLikesAtOnceMakeTwo,
  stories.twinsKeepTheirOwnLikes,
  stories.aSecondPressCountsAtMostOnce,
];
/** In the order of their checks. A story's place here is its `turn`. */
export const STORIES = [...ON_BOTH, stories.aLikeBetweenPollsIsKept];

/** Opening pages takes time, so the stories use the same ones for as long as all goes well. */
async function playFrom(
  check: Check,
  kind: PageKind,
  first: number,
): Promise<{ turn: number; finding?: Finding }> {
  let scene: Scene | undefined;
  const turns =
    check.subject.pages[kind].use.transport === "polling" ? STORIES.length : ON_BOTH.length;
  for (let turn = first; turn < turns; turn++) {
    const finding = await check.findingFrom(async () => {
      scene ??= await setScene(check, kind);
      await STORIES[turn](scene);
    });
    if (finding) return { turn, finding };
  }
  return { turn: turns };
}

export async function firstFindingOn(check: Check, kind: PageKind): Promise<Finding | undefined> {
  return (await check.once(playFrom, kind, 0)).finding;
}

/** What one story finds wrong on a page, whatever the stories before it found. */
export async function findingOn(
  check: Check,
  kind: PageKind,
  story: Story,
): Promise<Finding | undefined> {
  const turn = STORIES.indexOf(story);
  let end = await check.once(playFrom, kind, 0);
  if (end.turn < turn) end = await check.once(playFrom, kind, turn);
  return end.turn === turn ? end.finding : undefined;
}

export function hasDislike(check: Check): void {
  const { dislike, hasUnreadDislike } = check.subject.pages.home.use.reactions ?? {};
  if (hasUnreadDislike) check.notApplicable("its dislikes have no number of their own");
  if (dislike) return;
  const expected = "a way to like a message, and a way to dislike it";
  fail({ mistake: "no-dislike", expected, got: "A message has only one button that counts." });
}

export async function holds(check: Check, story: Story): Promise<void> {
  const finding = await findingOn(check, "home", story);
  if (finding) fail(finding);
}

async function countsOneLike(check: Check): Promise<boolean> {
  const finding = await check.findingFrom(async () => {
    const [ana] = await openCaughtUp(await startChat(check), "home", "Ana");
    await ana.react(FIRST, "like");
    await expectCounts(ana, FIRST, [1, 0]);
  });
  return !finding;
}

/** Where open pages show wrong counts, the server's own are read from a new page, if they can be. */
export async function needsCounts(check: Check): Promise<void> {
  const isLive = !check.subject.allowances?.includes("counts-after-reload");
  if (!isLive && !(await check.once(countsOneLike))) check.notRun("First a like must be counted.");
}
