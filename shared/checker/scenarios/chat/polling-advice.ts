// What a polling page and its server do while the chat is quiet, and after a restart.
import type { ChatPage, Check } from "../kit.ts";
import { adviceFrom, type Remarks } from "./advice.ts";
import { expectToOutliveRestart } from "./delivery.ts";
import { carries, openCaughtUp, post, startChat } from "./people.ts";

const advise = adviceFrom(aQuietChat);

export const waits = advise("pause", "nothing waits between one poll and the next");
export const holdsPoll = advise("hold", "the server does not hold a poll until there is news");
export const releasesPoll = advise("release", "the server keeps a held poll for too long");
export const sendsOnlyNews = advise("news", "the server sends a page what it already has");

export function outlivesRestart(check: Check): Promise<void> {
  check.orElse("the page goes wrong after the server restarts");
  return expectToOutliveRestart(check, "polling");
}

/** Sends `text`. The reply that brings it must not hold `old`, which the page has already. */
export async function expectOnlyNews(
  page: ChatPage,
  text: string,
  old: string,
  mistake: string,
  remarks: Remarks,
): Promise<void> {
  await post(page.app, text);
  await page.comesToShow(text);
  if (!page.received().find(carries(text))?.body.includes(old)) return;
  const [expected, got] = [
    "a reply with the new message alone",
    `The reply contains "${old}" again.`,
  ];
  await remarks.add("news", { mistake, expected, got });
}

async function aQuietChat(check: Check, remarks: Remarks): Promise<void> {
  const app = await startChat(check);
  await post(app, "Old news");
  const [ana] = await openCaughtUp(app, "polling", "Ana");
  await expectOnlyNews(ana, "Fresh news", "Old news", "since-ignored", remarks);

  app.timeline.startHere();
  const polls = ana.sent().length;
  const isRacing = await app.until(() => ana.sent().length >= polls + 20, 1000);
  if (isRacing) {
    const got = "With nothing new, the page asked 20 times in less than a second.";
    const expected = "a pause between polls, or a server that holds them";
    await remarks.add("pause", { mistake: "never-pauses", expected, got });
    remarks.found.set("hold", "the page asks with no pause");
  } else {
    await app.until(() => ana.waitingRequests().length > 0 || ana.sent().length > polls + 2);
  }
  if (!isRacing && ana.waitingRequests().length > 0) return aHeldPoll(ana, remarks);

  const got = "Every poll is answered at once, even with nothing new.";
  const expected = "the server holds a poll while nothing is new";
  await remarks.add("hold", { mistake: "short-polling", expected, got });
  remarks.found.set("release", "no poll is held");
}

async function aHeldPoll(ana: ChatPage, remarks: Remarks): Promise<void> {
  const { app } = ana;
  const mistake = "waiter-never-released";
  const [poll] = ana.waitingRequests();
  if (!(await app.until(() => !ana.waitingRequests().includes(poll), 120_000))) {
    const expected = "a held poll ends within two minutes";
    return remarks.add("release", { mistake, expected, got: "It is still held." });
  }

  await app.until(() => ana.waitingRequests().length > 0);
  await ana.close();
  const toNobody = async (): Promise<number> => (await app.server.observe()).repliesToNobody;
  const before = await toNobody();
  const expected = "the server forgets a page that has left";
  await post(app, "Anyone left?");
  if ((await toNobody()) > before) {
    const got = "The next message was sent to the page that had left.";
    return remarks.add("release", { mistake, expected, got });
  }
  if (await app.until(async () => (await toNobody()) > before, 120_000)) {
    const got = "The poll's timer kept running, and sent a reply to the page that had left.";
    await remarks.add("release", { mistake, expected, got });
  }
}
