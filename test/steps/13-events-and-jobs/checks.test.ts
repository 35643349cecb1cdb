import { describe } from "vitest";
import { whyNoSqlite } from "../../../shared/chat/service/libsql.ts";
import { hasNoTypeErrors } from "../../../shared/checker/scenarios/any-step.ts";
import { filesLoad, trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import { sendsLater } from "./scenarios/whole-server.ts";

const test = checksOf(import.meta.filename);
const { bus, worker, effects } = trialsOf<Trials>(import.meta.url);

describe("basics", () => {
  test("your three files load", filesLoad(import.meta.url, whyNoSqlite));
});

const GIVES = "gives an event to the listeners of its name";
const FINISHES = "finishes a job after its handler has ended";
const RETRIES = "tries a failed job again, after a pause that doubles";
const GIVES_UP = "gives up when the fifth attempt fails";
const MENTION = "a mention becomes a job, which tells whoever was mentioned";
const SEND = "a job that runs twice sends one message, and two jobs send two";

describe("task 1", () => {
  test(GIVES, bus.givesEvents);
});

describe("task 2", () => {
  test("calls them in their order, one at a time", { needs: [GIVES] }, bus.callsInOrder);
});

describe("task 3", () => {
  test("reports a listener that fails, and goes on", { needs: [GIVES] }, bus.reportsFailures);
});

describe("task 4", () => {
  test(
    "lets a listener leave, even in the middle of an emit",
    { needs: [GIVES] },
    bus.letsListenersLeave,
  );
});

describe("task 5", () => {
  test(FINISHES, worker.finishesAfterHandler);
});

describe("task 6", () => {
  test(RETRIES, { needs: [FINISHES] }, worker.retriesWithBackoff);
  test(GIVES_UP, { needs: [FINISHES] }, worker.givesUpAtLast);
  test(
    "does so whatever the handler throws",
    { needs: [FINISHES, RETRIES, GIVES_UP] },
    worker.survivesAnyThrow,
  );
  test(
    "does not retry a job whose handler has succeeded",
    { needs: [FINISHES] },
    worker.storesOneOutcome,
  );
});

describe("task 7", () => {
  test(
    "counts a job with no handler as failed",
    { needs: [FINISHES, RETRIES] },
    worker.failsWithoutHandler,
  );
});

describe("task 8", () => {
  test("gives up on a job whose fifth attempt crashed the server", worker.givesUpAfterCrash);
});

describe("task 9", () => {
  test(MENTION, effects.mentionBecomesJob);
  test(
    "a mention's job holds all that it needs, also after a restart",
    { needs: [MENTION] },
    effects.jobSurvivesRestart,
  );
  test(
    "a mention's job fails when tellMentioned does, and tells in its next attempt",
    { needs: [MENTION] },
    effects.tellsInNextAttempt,
  );
});

describe("task 10", () => {
  test(SEND, effects.sendsOnceForEachJob);
  test("a job fails when its work does", { needs: [SEND] }, effects.failsWithItsWork);
  test(
    "a job whose send failed sends in its next attempt",
    { needs: [SEND] },
    effects.sendsInNextAttempt,
  );
});

test(
  "sends a message later, across a restart, and tells the one whom it mentions",
  { needs: "all above" },
  sendsLater,
);

describe("advice", () => {
  test("adds no job for a message that mentions nobody", effects.addsNoNeedlessJob);
  test("has no type errors", hasNoTypeErrors);
});
