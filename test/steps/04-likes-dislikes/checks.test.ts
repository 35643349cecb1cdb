import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { showOnce } from "../../../shared/checker/scenarios/chat/delivery.ts";
import * as refusing from "../../../shared/checker/scenarios/chat/refusing.ts";
import * as guards from "../../../shared/checker/scenarios/chat/socket-guards.ts";
import { bridgeToPolling, waitUntilOpen } from "../../../shared/checker/scenarios/chat/sockets.ts";
import { showsAsTyped } from "../../../shared/checker/scenarios/chat/text.ts";
import * as stories from "../../../shared/checker/scenarios/reactions/stories.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as advice from "./scenarios/advice.ts";
import { holdsOnOnePage } from "./scenarios/either-page.ts";
import * as stages from "./scenarios/first-stages.ts";
import {
  agreesOnReturn,
  outlivesLeaversOnBoth,
  refuseUnknownValues,
} from "./scenarios/judged-page.ts";
import * as loading from "./scenarios/loading.ts";

const test = checksOf(import.meta.filename, { pages: true, taskOf: { "timestamp-as-id": 2 } });

describe("basics", () => {
  test("starts and listens", startsAndListens);
  test("lets the polling page and the socket page see each other", bridgeToPolling);
  describe("task 1", () => {
    test("has a Like and a Dislike button on each message", stages.hasButtons);
  });
  describe("task 2", () => {
    test("tells the server which message, and which reaction", stages.saysWhichAndHow);
  });
  describe("task 3", () => {
    test("shows the counts on a page that opens", stages.keepsTotals);
  });
});

describe("task 4", () => {
  describe("basics", () => {
    test(
      "shows a like and a dislike on every page, and on one that opens later",
      stages.liked.whole,
    );
  });
  test("counts two likes that are made at the same moment", (check) =>
    holdsOnOnePage(check, stories.twoLikesAtOnceMakeTwo));
  test("tells two messages of the same millisecond apart", (check) =>
    holdsOnOnePage(check, stories.twinsKeepTheirOwnLikes));
  test("counts a second press at most once, and alike on every page", (check) =>
    holdsOnOnePage(check, stories.aSecondPressCountsAtMostOnce));
});

describe("task 5", () => {
  test(
    "refuses an unknown reaction, and tells nobody of a like of no message",
    refuseUnknownValues,
  );
});

// What steps 2 and 3 asked for still holds.
test("shows each message once on /websocket", (check) => showOnce(check, "websocket"));
test("shows names and messages as they were typed on /websocket", (check) =>
  showsAsTyped(check, "websocket"));
test("shows a message that is sent while a page is loading", loading.missesNoMessage);
test("survives any frame", guards.surviveAnyFrame);
test("refuses over the socket what POST /message refuses", guards.refuseBadMessages);
test("does not send before the socket is open", waitUntilOpen);
test("refuses a message that lacks a field", (check) => refusing.missingFields(check, "websocket"));
test("refuses a field that is blank, or is not text", (check) =>
  refusing.wrongFields(check, "websocket"));

describe("task 6", () => {
  test("still shows new messages on /polling after a like", advice.pollsOnAfterLike);
  test("shows a like that comes between two polls", (check) =>
    holdsOnOnePage(check, stories.aLikeBetweenPollsIsKept));
  describe("advice", () => {
    test("has reactions on both pages", advice.worksOnBothPages);
  });
});

test(
  "keeps serving the others when pages leave and come back",
  { needs: "all above" },
  outlivesLeaversOnBoth,
);

describe("advice", () => {
  test("counts a like that is made while a page is loading", loading.missesNoLike);
  test(
    "has the right counts on a page that connects again",
    { needs: "all above" },
    agreesOnReturn,
  );
  test("refuses a bad message with 400", refusing.with400);
  test("stops after it has refused a message", refusing.andStopping);
  test("refuses a very long name or message", refusing.longFields);
  test("sends a polling page only what is new or changed", advice.pollsOnlyChanges);
  test("refuses a reaction that is not an object", advice.refusesNull);
  test("goes on after the server restarts", advice.outlivesRestart);
  test("has no type errors", hasNoTypeErrors);
});
