// What is still asked of a chat whose reactions work on one page. Nearly all of it is advice.
import { adviceFrom } from "../../../../shared/checker/scenarios/chat/advice.ts";
import { sendAgain } from "../../../../shared/checker/scenarios/chat/altering.ts";
import { expectToOutliveRestart } from "../../../../shared/checker/scenarios/chat/delivery.ts";
import {
  carries,
  open,
  openCaughtUp,
  post,
} from "../../../../shared/checker/scenarios/chat/people.ts";
import { expectOnlyNews } from "../../../../shared/checker/scenarios/chat/polling-advice.ts";
import {
  type App,
  type Check,
  describeCounts,
  fail,
} from "../../../../shared/checker/scenarios/kit.ts";
import {
  findingOn,
  firstFindingOn,
} from "../../../../shared/checker/scenarios/reactions/playing.ts";
import {
  expectCounts,
  FIRST,
  press,
  type Why,
} from "../../../../shared/checker/scenarios/reactions/scene.ts";
import { aLikeReachesEveryone } from "../../../../shared/checker/scenarios/reactions/stories.ts";
import { judgedPage, NOT_BEGUN, otherThan } from "./either-page.ts";

export async function worksOnBothPages(check: Check): Promise<void> {
  check.orElse("reactions are right on one page only");
  const judged = await judgedPage(check);
  const finding = await firstFindingOn(check, otherThan(judged));
  if (finding) {
    const tried = `The same reactions on ${check.subject.pages[otherThan(judged)].path}.`;
    const mistake = NOT_BEGUN.includes(finding.mistake) ? "one-page-only" : finding.mistake;
    fail({ ...finding, tried, mistake });
  }

  check.orElse("a reaction on one kind of page does not show on the other");
  if (!(await findingOn(check, judged, aLikeReachesEveryone))) await expectToCrossOver(check);
}

async function expectToCrossOver(check: Check): Promise<void> {
  const app = await check.start();
  const { polling, websocket } = check.subject.pages;
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  const ben = await open(app, "Ben", "websocket");
  await ben.comesToShow(FIRST);
  app.timeline.startHere();
  app.tried = `Ana has ${polling.path} open, and Ben has ${websocket.path}.`;
  const ifStill =
    (likes: number): Why =>
    (shown) =>
      shown === describeCounts(likes, 0) ? "reactions-not-bridged" : null;

  await ana.react(FIRST, "like");
  await expectCounts(ben, FIRST, [1, 0], ifStill(0));
  await ben.react(FIRST, "like");
  await expectCounts(ana, FIRST, [2, 0], ifStill(1));
}

const advise = adviceFrom(async (check, remarks) => {
  const app = await check.start();
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  await expectOnlyNews(ana, "Fresh news", FIRST, "since-ignored", remarks);

  const like = (await press(ana, FIRST, "like"))?.sent();
  if (!like) await likeElsewhere(app);
  app.timeline.startHere();
  app.tried = `A like, and then a new message, while Ana has ${check.subject.pages.polling.path} open.`;
  await post(app, "After the like");
  if (!(await ana.comesToShow("After the like"))) {
    const isSkipped = !ana.received().some(carries("After the like"));
    const mistake = isSkipped ? "like-hides-messages" : "message-not-shown";
    const expected = `Ana's page shows "After the like"`;
    await remarks.add("messages", { mistake, expected, got: "It never shows." });
  }
  app.timeline.startHere();
  app.tried = 'A like. Then "After the like" came, and when the page had it, "One more".';
  await expectOnlyNews(ana, "One more", "After the like", "cursor-counts-messages", remarks);

  if (!like?.body || like.socket)
    return void remarks.found.set("body", "the polling page sends no reaction in a body");
  app.tried = `${like.method} ${like.url} with the body null`;
  const status = await sendAgain(ana, { ...like, body: "null" });
  if (status < 500) return;
  const [expected, got] = ["status 400", `status ${status}`];
  await remarks.add("body", { mistake: "reaction-body-unchecked", expected, got, diagram: "" });
});

export const pollsOnAfterLike = advise("messages", "a like stops messages on the polling page");
export const pollsOnlyChanges = advise("news", "a poll carries messages that have not changed");
export const refusesNull = advise("body", "a reaction that is not an object gives a 500");

async function likeElsewhere(app: App): Promise<void> {
  const ben = await open(app, "Ben", "websocket");
  if (await ben.comesToShow(FIRST)) await ben.react(FIRST, "like");
}

export function outlivesRestart(check: Check): Promise<void> {
  check.orElse("the polling page goes wrong after the server restarts");
  return expectToOutliveRestart(check, "polling");
}
