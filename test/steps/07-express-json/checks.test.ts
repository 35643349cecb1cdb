// Step 7 is a puzzle, and these checks lead to its answer. Solve it before you read on.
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
import { answersCurlFile } from "./scenarios/curl-file.ts";

const test = checksOf(import.meta.filename);
const on = onEndpoint("express.json");
const tests = ownTests(7, {
  "a request with no body": ({ bodyBytes, status }) =>
    bodyBytes === 0 && status >= 400 && status !== 404,
  // Any other body is never read, and is refused whatever its size.
  "a JSON body over 100 kB": ({ isJson, bodyBytes, status }) =>
    isJson && bodyBytes > 100_000 && status >= 400,
});

describe("basics", () => {
  test("starts and listens", (check) => startsAndListens(check).then(() => tests.begin(check)));
});

describe("task 1", () => {
  describe("basics", () => {
    test("answers a POST request", on(answering.answersPost));
  });
  test("lets express.json parse the body", on(inside.usesExpressJson));
});

// What step 6 asked for still holds.
test("sets req.username to the X-Username header", on(inside.setsUsername));
test("sets req.username to null without the header", on(inside.setsNullUsername));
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

describe("task 2", () => {
  test(
    "refuses an array that holds anything but strings",
    on(refusing.nonStrings("validation-deleted")),
  );
  test("refuses JSON that is not an array", on(refusing.nonArrays));
  test("refuses a body that is not JSON", on(refusing.brokenJson));
  test("refuses step 6's command with a 4xx", on(refusing.form));
});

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

describe("task 3", () => {
  test("answers the command in curl.sh", on(answersCurlFile));
});

describe("advice", () => {
  describe("task 4", () => {
    test("keeps its stack trace to itself", on(refusing.withoutStackTrace));
  });

  describe("task 5", () => {
    test("has two more tests of your own", { needs: "all above" }, tests.judge);
  });

  test("has its route at /", on(answering.hasRouteAtRoot));
  test("answers in plain text", on(answering.answersInPlainText));
  test("stops after it has refused a request", on(inside.stopsAfterRefusing));
  test("answers 404 at an address that it does not have", on(refusing.unknownAddress));
  test("has no type errors", hasNoTypeErrors);
});
