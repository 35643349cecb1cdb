import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import * as app from "./scenarios/whole-chat.ts";

const test = checksOf(import.meta.filename, { pages: true, taskOf: { "timeout-too-soon": 6 } });
const { chain, requests, endings } = trialsOf<Trials>(import.meta.url);

describe("basics", () => {
  describe("task 1", () => {
    test("runs the interceptors in order, around the handler", chain.runsInOrder);
    test("passes on the call that an interceptor gives to next", chain.passesOnChangedCall);
    test("lets an interceptor stop a call", chain.canBeStopped);
    test("takes each call through the whole chain", chain.keepsCallsApart);
    test("runs the rest of the chain again for a retry", chain.runsAgainForRetry);
  });

  describe("task 2", () => {
    test("always gives a promise", chain.givesPromise);
  });

  describe("task 3", () => {
    test("only() acts for one method", chain.onlyActsForOneMethod);
  });
});

describe("task 4", () => {
  describe("basics", () => {
    test("sends a request, and gives a promise that waits", requests.sendAndWait);
  });
  test("gives each request an id of its own", requests.haveOwnIds);
});

describe("task 5", () => {
  describe("basics", () => {
    test("sends a request, and gives its reply's result", requests.giveResult);
  });
  test("copes with replies that come out of order", requests.takeRepliesInAnyOrder);
  test("rejects for an error, and for nothing else", requests.rejectOnlyForErrors);
  test("ignores a reply that nobody is waiting for", requests.ignoreStrayReplies);
});

describe("task 6", () => {
  test("gives each call ten seconds", endings.timeOut);
  test("ends only the call whose time is up", endings.timeOutOneByOne);
  test("ignores a reply that comes after its timeout", endings.ignoreLateReplies);
});

describe("task 7", () => {
  test("rejects a closed socket's calls, and no others", endings.rejectOnClose);
});

test("starts and listens", startsAndListens);
test("refuses a blank message by HTTP and by JSON-RPC alike", app.refusesBlankMessage);
test("lets the server call the page", app.letsServerCallPage);
test(
  "shows a message that is sent, and the reason for one that is refused",
  app.showsMessageAndRefusal,
);

describe("advice", () => {
  test("stops the timer of a call that has ended", endings.stopTheirTimers);
  test("forgets a call that has ended", endings.areForgotten);
  test("works at a plain http:// address", requests.workOverPlainHttp);
  test("has no type errors", hasNoTypeErrors);
});
