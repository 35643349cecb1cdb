import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import * as app from "./scenarios/whole-chat.ts";

const test = checksOf(import.meta.filename, { pages: true });
const { backoff, outbox } = trialsOf<Trials>(import.meta.url);

describe("task 1", () => {
  describe("basics", () => {
    test("waits longer after each failure, up to 30 seconds", backoff.grows);
  });
});

describe("task 2", () => {
  test("spreads a crowd of pages out", backoff.spreadsCrowd);
});

describe("task 3", () => {
  test(
    "starts with short waits again after a connection that lasted",
    backoff.resetsAfterSteadySocket,
  );
  test(
    "counts a socket that opens and soon closes as a failure",
    backoff.countsShortSocketAsFailure,
  );
});

describe("task 4", () => {
  test("tries a message again, with the same key, until it is stored", outbox.retriesWithSameKey);
  test("rejects with an error that is not temporary", outbox.passesOnRefusal);
});

describe("task 5", () => {
  test("sends one message at a time, oldest first", outbox.sendsInOrder);
  test("wakes up for a message that comes when it is empty", outbox.wakesUp);
  test("gives each message a key of its own", outbox.makesUniqueKeys);
  test("drops a message that is refused for good, and goes on", outbox.dropsRefusedMessage);
});

describe("task 6", () => {
  test("holds 1,000 messages, and no more", outbox.isBounded);
});

test("starts and listens", startsAndListens);
test("stores a message once when its reply is lost", app.storesOnceWhenReplyIsLost);
test("leaves a line that has gone silent, and catches up", app.leavesSilentLine);

describe("advice", () => {
  test("works at a plain http:// address", outbox.worksOverPlainHttp);
  test("has no type errors", hasNoTypeErrors);
});
