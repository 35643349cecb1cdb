import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import { registersAndSignsOut } from "./scenarios/whole-server.ts";

const test = checksOf(import.meta.filename);
const { passwords, sessions, guard, rules } = trialsOf<Trials>(import.meta.url);

describe("task 1", () => {
  describe("basics", () => {
    test("stores a slow, salted hash of a password", passwords.areHashedSlowly);
  });
});

describe("task 2", () => {
  test("knows the right password from a wrong one", passwords.areKnownWhenRight);
});

describe("task 3", () => {
  test("gives a random token, and stores only its hash", sessions.haveRandomTokens);
  test("gives the token only when its session is stored", sessions.areStoredFirst);
});

describe("task 4", () => {
  test("finds a session by its token, and by nothing else", sessions.areFoundByToken);
  test("ends a session when its time is up, or it is removed", sessions.end);
});

describe("task 5", () => {
  test("lets in only its own pages, and programs", sessions.checkOrigin);
});

describe("task 6", () => {
  test("refuses a call that no permission allows", guard.refusesByDefault);
  test("needs one permission, and every rule of that one", guard.needsEveryRule);
  test("asks as much of a moderator", guard.holdsForModerators);
  test("gives each call its own reason", guard.keepsReasonsApart);
});

describe("task 7", () => {
  test("keeps everyone but its members out of a private room", rules.keepRoomsPrivate);
});

describe("task 8", () => {
  test("keeps a registered name for its owner", rules.protectNames);
});

describe("task 9", () => {
  test("knows who wrote a message", rules.knowAuthors);
});

test("starts and listens", startsAndListens);
test("registers, guards a name, and signs out", registersAndSignsOut);

describe("advice", () => {
  test("has no type errors", hasNoTypeErrors);
});
