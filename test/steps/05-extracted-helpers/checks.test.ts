import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as bodies from "./scenarios/bodies.ts";
import * as handlers from "./scenarios/handlers.ts";
import * as refusals from "./scenarios/refusals.ts";
import * as styles from "./scenarios/styles.ts";

const test = checksOf(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", startsAndListens);
  test("lets a correct body through its helpers", handlers.chatting.part(styles.writtenOnesAccept));
  test("still chats and counts likes", handlers.chatting.whole);
});

describe("task 1", () => {
  test("parses both bodies with parseRequestAsJsonObject", handlers.useTheParser);
});

describe("task 2", () => {
  test(
    "missingFields returns the missing names, and sends nothing",
    styles.missingFieldsOnlyReturns,
  );
});

describe("task 3", () => {
  test("ensureFields refuses and returns false, or returns true", styles.ensureFieldsReturns);
});

describe("task 4", () => {
  test("ensureFieldsThen refuses, or calls its callback", styles.ensureFieldsThenRefusesOrCalls);
});

describe("task 5", () => {
  test("checks both bodies' fields with one of the three styles", handlers.useAStyle);
  test("refuses broken JSON and a missing field, and then stops", refusals.brokenOrIncomplete);
  test("still refuses a message that is too long, and then stops", refusals.tooLong);
  // Unless the styles are right, a handler that uses them cannot be blamed.
  test(
    "refuses a field that is blank, or is not text",
    { needs: ["task 2", "task 3", "task 4"] },
    refusals.wrongFields,
  );
});

describe("task 6", () => {
  test("reads letters of any language, and emoji", bodies.inAnyLanguage);
  test(
    "reads a body that arrives in two chunks, also when another comes between",
    bodies.inTwoChunks,
  );
  test("survives a big body", bodies.ofGreatSize);
});

describe("task 7", () => {
  test("refuses JSON that is not an object", refusals.notAnObject);
});

describe("task 8", () => {
  test("refuses a reaction that is neither a like nor a dislike", refusals.unknownReaction);
  test("answers 404 for an id that no message has", refusals.unknownId);
});

describe("advice", () => {
  test("refuses a body over its limit", bodies.overTheLimit);
  test("reads a character that two chunks share", { needs: ["task 6"] }, bodies.splitInACharacter);
  test("has no type errors", hasNoTypeErrors);
});
