// Reactions need to be right on one kind of page only. That page is judged, and the other is advice.
import {
  type Check,
  type Finding,
  fail,
  type MistakeId,
  type PageKind,
} from "../../../../shared/checker/scenarios/kit.ts";
import {
  findingOn,
  firstFindingOn,
  ON_BOTH,
  STORIES,
  type Story,
} from "../../../../shared/checker/scenarios/reactions/playing.ts";
import { unlessCrashed } from "../../../../shared/checker/scenarios/stories.ts";

/** How far a page has got on which reactions do not work yet, from least to most. */
export const NOT_BEGUN: MistakeId[] = [
  "no-like-button",
  "like-not-sent",
  "count-not-shown",
  "like-not-pushed",
];

export const otherThan = (kind: PageKind): PageKind =>
  kind === "polling" ? "websocket" : "polling";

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
export const judgedPage = (check: Check): Promise<PageKind> =>
  check.once(pageBefore, STORIES.length);

export async function holdsOnOnePage(check: Check, story: Story): Promise<void> {
  const kind = await check.once(pageBefore, STORIES.indexOf(story));
  if (kind !== "polling" && !ON_BOTH.includes(story)) {
    const { path } = check.subject.pages.polling;
    check.notApplicable(`on ${path}, the advice "has reactions on both pages" tests this`);
  }
  const finding = await findingOn(check, await pageFor(check, kind, story), story);
  if (finding) fail(finding);
}
