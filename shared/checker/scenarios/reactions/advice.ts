// What a reviewer would still ask of a chat whose reactions work on one page.
import { expectToOutliveRestart } from "../chat/messages.ts";
import { carries, open, openCaughtUp, post } from "../chat/people.ts";
import { blame, type Check, describeCounts, expect, fail } from "../kit.ts";
import { NOT_BEGUN } from "./count-causes.ts";
import { findingOn, firstFindingOn, judgedPage, otherThan } from "./either-page.ts";
import { expectCounts, FIRST, type Why } from "./scene.ts";
import { aLikeReachesEveryone } from "./stories.ts";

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

export async function pollsOnlyChanges(check: Check): Promise<void> {
  check.orElse("a poll carries messages that have not changed");
  const app = await check.start();
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  await post(app, "Fresh news");
  await ana.comesToShow("Fresh news");

  const reply = ana.received().findLast(carries("Fresh news"))?.body ?? "";
  const got = `The reply holds "${FIRST}" again.`;
  const onlyNews = blame("since-ignored", "a reply with the new message alone", got);
  expect(reply, onlyNews).not.toContain(FIRST);
}

export function outlivesRestart(check: Check): Promise<void> {
  check.orElse("the polling page goes wrong after the server restarts");
  return expectToOutliveRestart(check, "polling");
}
