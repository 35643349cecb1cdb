// Reactions need to be right on one kind of page only. That page is judged, and the other is advice.
import { type Check, type Finding, fail, type PageKind } from "../kit.ts";
import { unlessCrashed } from "../stories.ts";
import { NOT_BEGUN } from "./count-causes.ts";
import { type Scene, setScene } from "./scene.ts";
import * as stories from "./stories.ts";

export type Story = (scene: Scene) => Promise<void>;

const ON_BOTH: Story[] = [
  stories.aLikeReachesEveryone,
  stories.twoLikesAtOnceMakeTwo,
  stories.twinsKeepTheirOwnLikes,
  stories.aSecondPressCountsAtMostOnce,
];
/** In the order of their checks. A story's place here is its `turn`. */
const STORIES = [...ON_BOTH, stories.aLikeBetweenPollsIsKept];

export const otherThan = (kind: PageKind): PageKind =>
  kind === "polling" ? "websocket" : "polling";

/** Opening pages takes time, so the stories use the same ones for as long as all goes well. */
async function playFrom(
  check: Check,
  kind: PageKind,
  first: number,
): Promise<{ turn: number; finding?: Finding }> {
  let scene: Scene | undefined;
  const turns = kind === "polling" ? STORIES.length : ON_BOTH.length;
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

/** The page to begin with is the one on which more works. */
async function furtherPage(check: Check): Promise<PageKind> {
  const socket = await findingOn(check, "websocket", STORIES[0]);
  if (!socket) return "websocket";
  const polling = await findingOn(check, "polling", STORIES[0]);
  const progress = ({ mistake }: Finding): number =>
    NOT_BEGUN.indexOf(mistake) + 1 || NOT_BEGUN.length + 1;
  return !polling || progress(polling) > progress(socket) ? "polling" : "websocket";
}

/** A page that fails a story gives way to the other, if every story holds there. */
async function pageFor(check: Check, kind: PageKind, story: Story): Promise<PageKind> {
  const other = otherThan(kind);
  const givesWay = (await findingOn(check, kind, story)) && !(await firstFindingOn(check, other));
  return givesWay ? other : kind;
}

async function pageBefore(check: Check, turn: number): Promise<PageKind> {
  if (turn === 0) return furtherPage(check);
  const kind = await check.once(pageBefore, turn - 1);
  return (await unlessCrashed(check, pageFor(check, kind, STORIES[turn - 1]))) ?? kind;
}

/** The page that is judged once every story has been played. */
export async function judgedPage(check: Check): Promise<PageKind> {
  const { use } = check.subject.pages.home;
  if (use) return use.transport === "polling" ? "polling" : "websocket";
  return check.once(pageBefore, STORIES.length);
}

export async function holdsOnOnePage(check: Check, story: Story): Promise<void> {
  const kind = await check.once(pageBefore, STORIES.indexOf(story));
  if (kind !== "polling" && !ON_BOTH.includes(story)) {
    const { path } = check.subject.pages.polling;
    check.notApplicable(`the socket page has reactions, so for ${path} this is advice`);
  }
  const finding = await findingOn(check, await pageFor(check, kind, story), story);
  if (finding) fail(finding);
}
