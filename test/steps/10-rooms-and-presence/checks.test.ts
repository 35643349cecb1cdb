import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import * as app from "./scenarios/whole-server.ts";

const test = checksOf(import.meta.filename);
const { rooms, presence, ticks, broadcast } = trialsOf<Trials>(import.meta.url);

describe("task 1", () => {
  describe("basics", () => {
    test("keeps the people of each room", rooms.keepPeople);
  });
  test("takes __proto__ as a name like any other", rooms.takeAnyName);
});

describe("task 2", () => {
  test("lets members leave, and drops a room with its last", rooms.letMembersLeave);
  test("does nothing when a member leaves a room that it is not in", rooms.ignoreLeavingTwice);
});

describe("task 3", () => {
  test("lists someone with two tabs once", presence.listsEachNameOnce);
});

describe("task 4", () => {
  test("puts only what is different in a patch", presence.patchesOnlyChanges);
});

// This can fail for any of the four tasks above.
test("follows a room through several ticks", presence.followsRoom);

describe("task 5", () => {
  test("does the work once for all that was asked before a tick", ticks.comeOnceForManyAsks);
  test("keeps ticking while changes keep coming", ticks.keepComing);
  test("keeps to the same ticks after a quiet time", ticks.keepBeatAfterQuiet);
  test("does not drift when timers are late", ticks.doNotDrift);
});

describe("task 6", () => {
  test("encodes a frame once for all its readers", broadcast.encodesOnce);
});

describe("task 7", () => {
  test("gives each reader its own frames, once and in order", broadcast.deliversInOrder);
  test("writes a reader's frames of one turn together", broadcast.writesTogether);
});

test("starts and listens", startsAndListens);
test("tells a room who comes, types and goes", app.tellsOfPresence);

describe("advice", () => {
  test("ticks only once when a timer is early", ticks.comeOnceWhenEarly);
  test("forgets a reader whose frames are written", broadcast.forgetsReaders);
  test("has no type errors", hasNoTypeErrors);
});
