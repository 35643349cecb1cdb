import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { showOnce } from "../../../shared/checker/scenarios/chat/delivery.ts";
import * as page from "../../../shared/checker/scenarios/chat/page-advice.ts";
import * as polling from "../../../shared/checker/scenarios/chat/polling.ts";
import * as polls from "../../../shared/checker/scenarios/chat/polling-advice.ts";
import * as refusing from "../../../shared/checker/scenarios/chat/refusing.ts";
import { showsAsTyped } from "../../../shared/checker/scenarios/chat/text.ts";
import { outlivesLeavers } from "../../../shared/checker/scenarios/coming-back/checks.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as stages from "./scenarios/first-stages.ts";
import * as messages from "./scenarios/messages.ts";

const test = checksOf(import.meta.filename, {
  pages: true,
  taskOf: {
    "duplicate-messages": 7,
    "first-load-hangs": 9,
    "poll-not-woken": 9,
    "answered-twice": 9,
    "leaver-strands-poll": 9,
  },
});

describe("basics", () => {
  test("starts and listens", startsAndListens);
  describe("task 1", () => {
    test("takes a message at POST /message", messages.takesMessage);
  });
});

describe("task 2", () => {
  test("refuses a message that lacks a field", (check) => refusing.missingFields(check, "polling"));
  test("refuses a field that is blank, or is not text", (check) =>
    refusing.wrongFields(check, "polling"));
});

describe("basics", () => {
  describe("task 3", () => {
    test("lists the messages", stages.listsMessages);
  });
  describe("task 4", () => {
    test("shows the earlier messages on a page that opens", stages.history.whole);
    test("shows an earlier message as text, never as HTML", messages.showsHistoryAsText);
  });
  describe("task 5", () => {
    test("sends what is typed", stages.sendsByPost);
  });
  describe("task 6", () => {
    test("lists only what came after a cursor", stages.listsSinceCursor);
  });
});

describe("task 7", () => {
  describe("basics", () => {
    test("shows what one person sends on another's page", stages.polled.whole);
  });
  test("shows each message once on /polling", (check) => showOnce(check, "polling"));
  test("shows names and messages as they were typed on /polling", (check) =>
    showsAsTyped(check, "polling"));
  test("keeps every one of ten messages that are sent at once", messages.keepsTenAtOnce);
  test("shows a message that comes between two polls", polling.showsOneBetweenPolls);
  test("shows two messages that come in the same millisecond", polling.showsTwoOfOneMillisecond);
  test("shows each message once when a reply is slow", polling.bearsSlowReply);
});

describe("task 8", () => {
  test("keeps polling after a request fails", polling.outlivesFailedRequest);
});

test("keeps serving the others when pages leave and come back", { needs: "all above" }, (check) =>
  outlivesLeavers(check, { kind: "polling" }),
);

describe("advice", () => {
  test("waits while nothing is new", polls.waits);
  describe("task 9", () => {
    test("holds a poll until there is news", polls.holdsPoll);
    test("lets go of a held poll after a time, and when its page leaves", polls.releasesPoll);
  });

  test("sends a page only what is new to it", polls.sendsOnlyNews);
  test("pauses before it tries again", (check) => page.pausesBeforeRetry(check, "polling"));
  test("empties the message box after a send", (check) => page.emptiesBox(check, "polling"));
  test("keeps what was typed when a send fails", (check) => page.keepsTyped(check, "polling"));
  test("says when a send has failed, and only then", (check) => page.warnsTruly(check, "polling"));
  test("shows messages in order, with their times", (check) => page.showsTimes(check, "polling"));
  test("says whether it is connected", (check) => page.showsStatus(check, "polling"));
  test("has no error in its console", (check) => page.hasNoError(check, "polling"));
  test("logs a poll that fails", (check) => page.logsFailedPoll(check, "polling"));
  test("refuses a bad message with 400", refusing.with400);
  test("stops after it has refused a message", refusing.andStopping);
  test("refuses a very long name or message", refusing.longFields);
  test("goes on after the server restarts", polls.outlivesRestart);
  test("has no type errors", hasNoTypeErrors);
});
