// Opening pages takes time, so a message and a like are both sent at each point of loading.
import {
  type Alongside,
  missesNothingWhileLoading,
} from "../../../../shared/checker/scenarios/chat/loading.ts";
import { open, post } from "../../../../shared/checker/scenarios/chat/people.ts";
import {
  type App,
  type Check,
  type Finding,
  fail,
} from "../../../../shared/checker/scenarios/kit.ts";
import { findingOn } from "../../../../shared/checker/scenarios/reactions/playing.ts";
import { expectCounts } from "../../../../shared/checker/scenarios/reactions/scene.ts";
import { aLikeReachesEveryone } from "../../../../shared/checker/scenarios/reactions/stories.ts";
import { unlessCrashed } from "../../../../shared/checker/scenarios/stories.ts";

interface Lost {
  message?: Finding;
  like?: Finding;
}

async function hasReactions(check: Check): Promise<boolean> {
  return !(await findingOn(check, "websocket", aLikeReachesEveryone));
}

async function whatIsLost(check: Check): Promise<Lost> {
  const lost: Lost = {};
  async function likes(app: App): Promise<Alongside> {
    const texts = [..."ABCDEF"].map((letter) => `Message ${letter}`);
    await post(app, ...texts);
    const ben = await open(app, "Ben", "websocket");
    await ben.comesToShow(texts);
    const textOf = (turn: number): string => texts[turn % texts.length];
    return {
      meanwhile: (turn) => ben.react(textOf(turn), "like"),
      async check(page, turn) {
        lost.like ??= await check.findingFrom(() =>
          expectCounts(page, textOf(turn), [1, 0], () => "like-lost-while-loading"),
        );
      },
    };
  }
  const alongside = (await hasReactions(check)) ? likes : undefined;
  lost.message = await check.findingFrom(() => missesNothingWhileLoading(check, alongside));
  return lost;
}

export async function missesNoMessage(check: Check): Promise<void> {
  const { message } = await check.once(whatIsLost);
  if (message) fail(message);
}

export async function missesNoLike(check: Check): Promise<void> {
  check.orElse("a like that is made while a page is loading is counted wrongly");
  if (!(await hasReactions(check))) check.notApplicable("the socket page has no reactions");
  const lost = await unlessCrashed(check, check.once(whatIsLost));
  if (lost?.like) fail(lost.like);
}
