import { describe, expect, test } from "vitest";
import {
  checkShowing,
  checkValidation,
  expectToOutliveRestart,
} from "../../shared/checker/scenarios/chat/message-checks.ts";
import {
  carries,
  open,
  openCaughtUp,
  POLLING,
  post,
  WEBSOCKET,
} from "../../shared/checker/scenarios/chat/people.ts";
import {
  expectNothingCounted,
  expectUnknownIdIgnored,
  expectUnknownReactionRefused,
  learnToReact,
} from "../../shared/checker/scenarios/chat/reaction-guards.ts";
import {
  expectCounts,
  type Scene,
  setScene,
} from "../../shared/checker/scenarios/chat/reaction-scene.ts";
import {
  aLikeBetweenPollsIsKept,
  aLikeReachesEveryone,
  aSecondPressCountsAtMostOnce,
  reactionsCrossOver,
  twinsKeepTheirOwnLikes,
  twoLikesAtOnceMakeTwo,
} from "../../shared/checker/scenarios/chat/reaction-stories.ts";
import { adviseOnRefusing } from "../../shared/checker/scenarios/chat/refusing.ts";
import {
  checkBridge,
  checkLoading,
  checkSocketGuards,
} from "../../shared/checker/scenarios/chat/socket-checks.ts";
import {
  blame,
  checkStep,
  findingFrom,
  hasNoTypeErrors,
  notApplicable,
  orElse,
  start,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";

checkStep(import.meta.filename, { pages: true });

// Reactions need to be right on one page only. `chosen` is that page, and the other is advice.
let chosen = WEBSOCKET;
const other = () => (chosen === WEBSOCKET ? POLLING : WEBSOCKET);
const STORIES = [
  aLikeReachesEveryone,
  twoLikesAtOnceMakeTwo,
  twinsKeepTheirOwnLikes,
  aSecondPressCountsAtMostOnce,
];
const storiesFor = (path) => (path === POLLING ? [...STORIES, aLikeBetweenPollsIsKept] : STORIES);
const outcomes = new Map();
/** How far a page has got on which reactions do not work yet, from least to most. */
const NOT_BEGUN = ["no-like-button", "like-not-sent", "count-not-shown", "like-not-pushed"];

/** What a story finds wrong on a page, if anything. Each is played once. */
async function outcome(story, path) {
  // Opening pages takes time, so the later stories use the same ones for as long as all goes well.
  let scene: Scene | undefined;
  for (const each of storiesFor(path).slice(storiesFor(path).indexOf(story))) {
    if (outcomes.has(each.name + path)) break;
    const finding = await findingFrom(async () => {
      scene ??= await setScene(path);
      await each(scene);
    });
    outcomes.set(each.name + path, finding);
    if (finding) break;
  }
  return outcomes.get(story.name + path);
}

async function firstFindingOn(path) {
  for (const story of storiesFor(path)) {
    const finding = await outcome(story, path);
    if (finding) return finding;
  }
  return undefined;
}

/** The story must hold on the chosen page, unless every story holds on the other. */
async function expectOnOnePage(story) {
  if ((await outcome(story, chosen)) && !(await firstFindingOn(other()))) chosen = other();
  const finding = await outcome(story, chosen);
  expect(finding, finding && blame(finding)).toBeUndefined();
}

describe("basics", () => {
  test("starts and listens", () => startsAndListens());

  checkBridge();

  test("shows a like and a dislike on every page, and on one that opens later", async () => {
    // The page to talk about is the one on which more works.
    const socket = await outcome(aLikeReachesEveryone, WEBSOCKET);
    const polling = socket && (await outcome(aLikeReachesEveryone, POLLING));
    const progress = ({ mistake }) => NOT_BEGUN.indexOf(mistake) + 1 || NOT_BEGUN.length + 1;
    if (socket && (!polling || progress(polling) > progress(socket))) chosen = POLLING;
    await expectOnOnePage(aLikeReachesEveryone);
  });
});

test("counts two likes that are made at the same moment", () =>
  expectOnOnePage(twoLikesAtOnceMakeTwo));

test("tells two messages of the same millisecond apart", () =>
  expectOnOnePage(twinsKeepTheirOwnLikes));

test("counts a second press at most once, and alike on every page", () =>
  expectOnOnePage(aSecondPressCountsAtMostOnce));

test("shows a like that comes between two polls", async (context) => {
  if (chosen !== POLLING)
    notApplicable(context, "the socket page has reactions, so for /polling this is advice");
  await expectOnOnePage(aLikeBetweenPollsIsKept);
});

test("refuses an unknown reaction, and tells nobody of a like of no message", async (context) => {
  const reacting = await learnToReact(chosen);
  if (reacting.kind.length + reacting.id.length === 0)
    notApplicable(context, "the page sends no value that can be altered");
  if (reacting.kind.length > 0) await expectUnknownReactionRefused(reacting);
  if (reacting.id.length > 0) await expectUnknownIdIgnored(reacting);
  await expectNothingCounted(reacting);
});

// What steps 2 and 3 asked for still holds.
checkShowing(WEBSOCKET);
let lostWhileLoading: Awaited<ReturnType<typeof findingFrom>>;
checkLoading(async (app) => {
  if (await outcome(aLikeReachesEveryone, WEBSOCKET)) return undefined;
  const texts = [..."ABCDEF"].map((letter) => `Message ${letter}`);
  await post(app, ...texts);
  const ben = await open(app, "Ben", WEBSOCKET);
  await ben.comesToShow(texts);
  const textOf = (turn) => texts[turn % texts.length];
  return {
    meanwhile: (turn) => ben.react(textOf(turn), "like"),
    async check(page, turn) {
      lostWhileLoading ??= await findingFrom(() =>
        expectCounts(page, textOf(turn), [1, 0], () => "like-lost-while-loading"),
      );
    },
  };
});
checkSocketGuards();
checkValidation(WEBSOCKET);

describe("advice", () => {
  test("has reactions on both pages", async () => {
    orElse("reactions are right on one page only");
    const finding = await firstFindingOn(other());
    const notBegun = NOT_BEGUN.includes(finding?.mistake);
    const found = {
      ...finding,
      tried: `The same reactions on ${other()}.`,
      ...(notBegun && { mistake: "one-page-only" }),
    };
    expect(finding, finding && blame(found)).toBeUndefined();

    orElse("a reaction on one kind of page does not show on the other");
    if (!(await outcome(aLikeReachesEveryone, chosen))) await reactionsCrossOver();
  });

  test("counts a like that is made while a page is loading", async (context) => {
    orElse("a like that is made while a page is loading is miscounted");
    if (await outcome(aLikeReachesEveryone, WEBSOCKET))
      notApplicable(context, "the socket page has no reactions");
    expect(lostWhileLoading, lostWhileLoading && blame(lostWhileLoading)).toBeUndefined();
  });

  adviseOnRefusing();

  test("sends a polling page only what is new or changed", async () => {
    orElse("a poll carries messages that have not changed");
    const app = await start();
    const [ana] = await openCaughtUp(app, POLLING, "Ana");
    await post(app, "Fresh news");
    await ana.comesToShow("Fresh news");

    const reply = ana.received().findLast(carries("Fresh news"))?.body ?? "";
    const got = 'The reply holds "Earlier on" again.';
    const onlyNews = blame("since-ignored", "a reply with the new message alone", got);
    expect(reply, onlyNews).not.toContain("Earlier on");
  });

  test("goes on after the server restarts", async () => {
    orElse("the polling page goes wrong after the server restarts");
    await expectToOutliveRestart(POLLING);
  });

  test("has no type errors", hasNoTypeErrors);
});
