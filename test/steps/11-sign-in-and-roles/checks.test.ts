import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as guard from "./scenarios/guard-checks.ts";
import * as signIn from "./scenarios/sign-in-checks.ts";

const test = checksOf(import.meta.filename);

describe("task 1", () => {
  describe("basics", () => {
    test("stores a slow, salted hash of a password", signIn.hashesSlowly);
  });
});

describe("task 2", () => {
  test("knows the right password from a wrong one", signIn.knowsRightPassword);
});

describe("task 3", () => {
  test("gives a random token, and stores only its hash", signIn.givesRandomToken);
  test("gives the token only when its session is stored", signIn.waitsForStore);
});

describe("task 4", () => {
  test("finds a session by its token, and by nothing else", signIn.findsSession);
  test("ends a session when its time is up, or it is removed", signIn.endsSession);
});

describe("task 5", () => {
  test("lets in only its own pages, and programs", signIn.checksOrigin);
});

describe("task 6", () => {
  test("refuses a call that no permission allows", guard.refusesByDefault);
  test("needs one permission, and every rule of that one", guard.needsEveryRule);
  test("asks as much of a moderator", guard.holdsForModerators);
  test("gives each call its own reason", guard.keepsReasonsApart);
});

describe("task 7", () => {
  test("keeps everyone but its members out of a private room", guard.keepsRoomsPrivate);
});

describe("task 8", () => {
  test("keeps a registered name for its owner", guard.protectsNames);
});

describe("task 9", () => {
  test("knows who wrote a message", guard.knowsAuthors);
});

test("starts and listens", startsAndListens);
test("registers, guards a name, and signs out", signIn.registersAndSignsOut);

describe("advice", () => {
  test("has no type errors", hasNoTypeErrors);
});
