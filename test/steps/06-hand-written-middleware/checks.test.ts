import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import * as answering from "../../../shared/checker/scenarios/middleware/answering.ts";
import * as callers from "../../../shared/checker/scenarios/middleware/callers.ts";
import * as chunks from "../../../shared/checker/scenarios/middleware/chunks.ts";
import { onEndpoint } from "../../../shared/checker/scenarios/middleware/find-endpoint.ts";
import * as inside from "../../../shared/checker/scenarios/middleware/inside-express.ts";
import { ownTests } from "../../../shared/checker/scenarios/middleware/own-tests.ts";
import * as refusing from "../../../shared/checker/scenarios/middleware/refusing.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import { inTaskReached } from "./scenarios/task-reached.ts";

const test = checksOf(import.meta.filename);
const on = onEndpoint("hand-written");
const tests = ownTests(6, {
  "a caller with no name": ({ hasName, status }) => !hasName && status < 300,
  "a body that is refused": ({ status }) => status >= 400 && status !== 404,
});

describe("basics", () => {
  test("starts and listens", (check) => startsAndListens(check).then(() => tests.begin(check)));
  test("answers a POST request", inTaskReached(on(answering.answersPost)));
});

describe("task 1", () => {
  test("sets req.username to the X-Username header", on(inside.setsUsername));
  test("sets req.username to null without the header", on(inside.setsNullUsername));
});

describe("task 2", () => {
  test("sets req.body to the array", on(inside.setsBody));
  test(
    "has Express run one middleware for the name and another for the body",
    on(inside.runsTwoMiddlewares),
  );
  test("keeps one caller's name and subjects from the next", on(answering.forgetsLastCaller));
  test(
    "keeps two callers apart when their requests overlap",
    on(chunks.keepsOverlappingCallersApart),
  );
  test("parses the JSON itself", on(inside.parsesByHand));
  test("answers the lesson's curl command", on(answering.answersCurl));
  test("reads the body whatever its content type", on(answering.readsAnyType));
  test("reads a body that arrives in two chunks", on(chunks.readsTwoChunks));
  test("reads letters of any language, and emoji", on(answering.readsAnyLetters));
});

describe("task 3", () => {
  test(
    "refuses an array that holds anything but strings",
    on(refusing.nonStrings("non-strings-accepted")),
  );
  test("refuses JSON that is not an array", on(refusing.nonArrays));
  test("refuses a body that is not JSON", on(refusing.brokenJson));
});

describe("task 4", () => {
  test("replies with both sentences", on(callers.getBothSentences));
  test(
    "says that a caller with no name is not authenticated",
    on(callers.getNo("anonymous-authenticated")),
  );
  test("names a caller who gave a name", on(callers.getNo("name-not-used")));
  test("says 0 subjects for an empty list", on(callers.getNo("zero-subjects-colon")));
  test("says subject for one, and subjects for any other number", on(callers.getNo("plural")));
  test("leaves an empty line between the sentences", on(callers.getNo("blank-line")));
  test("ends each sentence with a full stop", on(callers.getNo("missing-full-stop")));
  test("uses the lesson's exact words", on(callers.getNo("wording")));
  test("answers the same whoever has asked before", on(callers.getTheSameInAnyPlace));
});

describe("advice", () => {
  describe("task 5", () => {
    test("has two more tests of your own", { needs: "all above" }, tests.judge);
  });

  test("has its route at /", on(answering.hasRouteAtRoot));
  test("answers in plain text", on(answering.answersInPlainText));
  test("keeps its stack trace to itself", on(refusing.withoutStackTrace));
  test("stops after it has refused a request", on(inside.stopsAfterRefusing));
  test("answers 404 at an address that it does not have", on(refusing.unknownAddress));
  test("reads a character that two chunks share", on(chunks.readsSplitCharacter));
  test("takes any string as a subject, even an empty one", on(answering.takesEmptyString));
  test("refuses a huge body", on(chunks.refusesHugeBody));
  test("has no type errors", hasNoTypeErrors);
});
