import { describe } from "vitest";
import { hasNoTypeErrors } from "../../../shared/checker/scenarios/any-step.ts";
import { showOnce, showsHistory } from "../../../shared/checker/scenarios/chat/delivery.ts";
import { startsForSockets } from "../../../shared/checker/scenarios/chat/handshake.ts";
import { missesNothingWhileLoading } from "../../../shared/checker/scenarios/chat/loading.ts";
import * as page from "../../../shared/checker/scenarios/chat/page-advice.ts";
import * as reconnecting from "../../../shared/checker/scenarios/chat/reconnecting.ts";
import * as refusing from "../../../shared/checker/scenarios/chat/refusing.ts";
import * as guards from "../../../shared/checker/scenarios/chat/socket-guards.ts";
import { bridgeToPolling, waitUntilOpen } from "../../../shared/checker/scenarios/chat/sockets.ts";
import { showsAsTyped } from "../../../shared/checker/scenarios/chat/text.ts";
import {
  outlivesLeavers,
  reconnects,
} from "../../../shared/checker/scenarios/coming-back/checks.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as stages from "./scenarios/first-stages.ts";
import * as sockets from "./scenarios/sockets.ts";

const test = checksOf(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", startsForSockets);
  describe("task 1", () => {
    test("serves a page at /websocket", stages.servesSocketPage);
  });
  describe("task 2", () => {
    test("opens a socket from the page at /websocket", stages.opened.whole);
  });
  describe("task 3", () => {
    test("sends what is typed", stages.sendsSomehow);
  });
  describe("task 4", () => {
    test("sends a new message to the sockets", stages.reachesEverySocket);
  });
  describe("task 5", () => {
    test("sends what one person writes to another's socket, in an envelope", stages.pushed.whole);
    test("lets the polling page and the socket page see each other", bridgeToPolling);
  });
});

describe("task 6", () => {
  describe("basics", () => {
    test("shows the earlier messages on a page that opens", (check) =>
      showsHistory(check, "websocket"));
  });
  test("shows a message that is sent while a page is loading", missesNothingWhileLoading);
});

// What step 2 asked for still holds.
test("shows each message once on /websocket", (check) => showOnce(check, "websocket"));
test("shows names and messages as they were typed on /websocket", (check) =>
  showsAsTyped(check, "websocket"));
test("refuses a message that lacks a field", (check) => refusing.missingFields(check, "websocket"));
test("refuses a field that is blank, or is not text", (check) =>
  refusing.wrongFields(check, "websocket"));

describe("task 7", () => {
  test("survives any frame", guards.surviveAnyFrame);
  test("refuses over the socket what POST /message refuses", guards.refuseBadMessages);
  test("does not send before the socket is open", waitUntilOpen);
  test("keeps serving the others when pages leave and come back", { needs: "all above" }, (check) =>
    outlivesLeavers(check, { kind: "websocket" }),
  );
});

describe("advice", () => {
  describe("task 8", () => {
    test("connects again after the line drops, and catches up", reconnects);
  });

  test("forgets a socket that has closed", reconnecting.forgetsClosedSocket);
  test("pauses before it tries again", (check) => page.pausesBeforeRetry(check, "websocket"));
  test("empties the message box after a send", (check) => page.emptiesBox(check, "websocket"));
  test("keeps what was typed when a send fails", (check) => page.keepsTyped(check, "websocket"));
  test("says when a send has failed, and only then", (check) =>
    page.warnsTruly(check, "websocket"));
  test("shows messages in order, with their times", (check) => page.showsTimes(check, "websocket"));
  test("says whether it is connected", (check) => page.showsStatus(check, "websocket"));
  test("has no error in its console", (check) => page.hasNoError(check, "websocket"));
  test("goes on after the server restarts", reconnecting.outlivesRestart);
  test(
    "leads from / to the socket page, which finds its server at any address",
    sockets.workAtAnyAddress,
  );
  test("has no type errors", hasNoTypeErrors);
});
