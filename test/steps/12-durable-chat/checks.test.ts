import { describe } from "vitest";
import { whyNoSqlite } from "../../../shared/chat/service/libsql.ts";
import { hasNoTypeErrors } from "../../../shared/checker/scenarios/any-step.ts";
import { filesLoad, trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import { survivesRestart } from "./scenarios/whole-server.ts";

const test = checksOf(import.meta.filename);
const { transactions, migrations, parts } = trialsOf<Trials>(import.meta.url);
const ONCE = "runs each migration once, in order";
const STARTS = "starts each part once, after the parts that it needs";
const STOPS = "stops them in reverse, and only once";

describe("basics", () => {
  test("your three files load", filesLoad(import.meta.url, whyNoSqlite));
});

describe("inTransaction", () => {
  describe("task 1", () => {
    test("commits the work, and then returns its result", transactions.commitsWork);
  });

  describe("task 2", () => {
    test("leaves nothing of work that fails halfway", transactions.rollsBack);
    test("treats a COMMIT or a BEGIN that fails as a failure", transactions.failsWithCommit);
    test("throws the first error, even if the rollback fails too", transactions.throwsFirstError);
  });

  describe("task 3", () => {
    test(
      "answers, and runs the actions, only after the commit",
      { needs: ["task 1"] },
      transactions.actsAfterCommit,
    );
    test("runs no action after a failure", transactions.dropsActions);
    test("keeps two transactions apart", { needs: ["inTransaction"] }, transactions.keepsApart);
  });
});

describe("migrate", () => {
  describe("task 4", () => {
    test(ONCE, { needs: ["inTransaction"] }, migrations.runsEachOnce);
  });

  describe("task 5", () => {
    test(
      "leaves no migration half done",
      { needs: ["inTransaction", ONCE] },
      migrations.leavesNoneHalfDone,
    );
  });

  describe("task 6", () => {
    test(
      "refuses a database from a newer program, and leaves it as it is",
      { needs: ["inTransaction", ONCE] },
      migrations.refusesNewerDatabase,
    );
  });
});

describe("startParts", () => {
  describe("task 7", () => {
    test(STARTS, parts.startsInOrder);
  });

  describe("task 8", () => {
    test(STOPS, { needs: [STARTS] }, parts.stopsInReverse);
    test("stops the others when one stop throws", { needs: [STARTS, STOPS] }, parts.stopsPastError);
  });

  describe("task 9", () => {
    test("reports every wrong setting before anything starts", parts.reportsSettings);
  });

  describe("task 10", () => {
    test("undoes a start that fails halfway", { needs: [STARTS, STOPS] }, parts.undoesFailedStart);
  });

  describe("task 11", () => {
    test("refuses needs that cannot be met, and starts nothing", parts.refusesImpossibleNeeds);
  });
});

test(
  "has its messages, likes, retry keys and cursors after a restart",
  { needs: "all above" },
  survivesRestart,
);

describe("advice", () => {
  test(
    "stops one part at a time, even when stop is called twice at once",
    { needs: ["startParts"] },
    parts.stopsOneAtATime,
  );
  test("logs no error when nothing fails", { needs: ["startParts"] }, parts.logsNoError);
  test("has no type errors", hasNoTypeErrors);
});
