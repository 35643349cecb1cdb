import { expect, test } from "vitest";
import { blame, fail } from "../kit.ts";
import { buildsOn } from "./prerequisites.ts";
import { expectLog, inWords, type startTrials } from "./trial.ts";

const FULL = "the disk is full";
const actions = (log: string[]): string[] => log.filter((entry) => /\baction \d/.test(entry));
const actionsOf = (owner = ""): string[] => [1, 2, 3].map((n) => `${owner}action ${n}`);

/** The transaction failed, and its caller must get the error that made it fail. */
function expectFirstError({ error, isSameError, story }): void {
  const expected = `that it throws the very error that it met: "${FULL}"`;
  expect(error, blame("error-swallowed", expected, story)).toBeDefined();
  const isOfRollback = story.includes(`ROLLBACK fails (${error})`);
  const got = isOfRollback ? `The error of ROLLBACK: ${error}` : `A new one: ${error}`;
  const cause = isOfRollback ? "rollback-hides-cause" : "error-replaced";
  expect(isSameError, blame(cause, expected, got)).toBe(true);
}

export function checkTransactions(trials: () => ReturnType<typeof startTrials>): void {
  async function transact(tried: string, writes: object[], plan = {}, started = trials()) {
    const seen = await (await started)("transactions", { writes, ...plan }, tried);
    const { log, calls, refused, endings } = seen;
    const story = inWords(log);

    if (refused) fail({ mistake: null, expected: "the text of a statement", got: refused });
    if (/syntax error/.test(story)) fail({ mistake: "sql-refused", got: story });
    const taken = endings.find(({ error }) => /was not free/.test(error));
    if (taken) fail({ mistake: "wrong-connection", got: `${story}\n${taken.error}` });
    if (calls.bad > 0) {
      const expected = "work(sql, afterCommit), where afterCommit is a function";
      fail({ mistake: null, expected, got: "work is called with something else." });
    }
    if (calls.good > writes.length || (calls.good === 0 && !story.includes("fails"))) {
      const got = `It is called ${calls.good} times. What happened: ${story}`;
      fail({ mistake: null, expected: "one call of work in each transaction", got });
    }
    return { ...seen, ...endings[0], story };
  }

  test("leaves nothing of work that fails halfway", async () => {
    const tried = "Work that inserts a row, calls afterCommit, and throws.";
    const seen = await transact(tried, [{ name: "Ana", trouble: "throws" }]);
    const { log, story, saved, leftOpen, overtaken } = seen;

    const wanted = "BEGIN, then INSERT, then ROLLBACK";
    const isAhead = overtaken?.startsWith("INSERT") || story.includes("INSERT fails (This conn");
    if (isAhead) fail({ mistake: "transaction-outruns-work", expected: wanted, got: story });
    const cause = log.includes("BEGIN") ? "no-rollback" : "no-transaction";
    expect([saved, leftOpen], blame(cause, wanted, story)).toEqual([[], false]);
    expectFirstError(seen);
    expect(actions(log), blame("broadcast-before-commit", "no action", story)).toEqual([]);
  });

  test("answers, and runs the actions, only after the commit", async () => {
    const tried = 'Work that inserts two rows, calls afterCommit three times, and returns "done".';
    const { log, story, result, error } = await transact(tried, [{ name: "Ana", returns: "done" }]);
    const afterwards = log.includes("COMMIT ends") ? log.slice(log.indexOf("COMMIT ends")) : [];

    expect(error, blame(null, "that it returns", `${story}\n${error}`)).toBeUndefined();
    const late = blame("answered-before-commit", "COMMIT ends, then it returns", story);
    expect(afterwards, late).toContain("it returns");
    const early = blame("broadcast-before-commit", "COMMIT ends, then the actions", story);
    expect(actions(afterwards), early).toEqual(actions(log));
    expect(actions(log), blame("action-lost", inWords(actionsOf()), story)).toEqual(actionsOf());
    const returned = blame("result-lost", "that it returns 'done'", `It returns ${result}.`);
    expect(result, returned).toBe("'done'");
  });

  test("treats a COMMIT or a BEGIN that fails as a failure", async () => {
    const [started, writes] = [trials(), [{ name: "Ana", returns: "done" }]];
    const tried = "Work that succeeds, and then a COMMIT that fails.";
    const seen = await transact(tried, writes, { failOn: "COMMIT" }, started);
    const { log, story, leftOpen } = seen;

    expect(log, blame(null, "a COMMIT after the work", story)).toContain("COMMIT fails");
    expectFirstError(seen);
    expect(actions(log), blame("broadcast-before-commit", "no action", story)).toEqual([]);
    expect(leftOpen, blame("no-rollback", "COMMIT fails, then ROLLBACK", story)).toBe(false);

    const unbegun = await transact("A BEGIN that fails.", writes, { failOn: "BEGIN" }, started);
    const cause = unbegun.log.includes("BEGIN fails") ? "begin-not-awaited" : "no-transaction";
    const stops = blame(cause, "BEGIN fails, and it throws with no INSERT", unbegun.timeline);
    expect(unbegun.saved, stops).toEqual([]);
    expectFirstError(unbegun);
  });

  test("throws the first error, even if the rollback fails too", async () => {
    const tried = "The disk is full. SQLite rolls back by itself, and the work throws.";
    const seen = await transact(tried, [{ name: "Ana", trouble: "rolls back by itself" }]);

    expectFirstError(seen);
    const none = blame("broadcast-before-commit", "no action", seen.timeline);
    expect(actions(seen.log), none).toEqual([]);
  });

  test("keeps two transactions apart", async (context) => {
    buildsOn(context, "inTransaction");
    const started = trials();
    const writes = [
      { name: "Ana", returns: 0 },
      { name: "Ben", trouble: "throws" },
      { name: "Cy" },
    ];
    for (const inTurn of [true, false]) {
      const tried =
        `Three transactions, ${inTurn ? "one after another" : "at once"}, with three actions each. ` +
        "Ana's work returns 0. Ben's throws after one insert. Cy's returns nothing.";
      const { log, story, saved, endings } = await transact(tried, writes, { inTurn }, started);

      const isMixed = !inTurn && story.includes("within a transaction");
      const got = `Saved: ${saved.join(", ") || "nothing"}. What happened: ${story}`;
      const whole = blame(isMixed ? "wrong-connection" : null, "Saved: Ana, Ana, Cy, Cy", got);
      expect(saved, whole).toEqual(["Ana", "Ana", "Cy", "Cy"]);

      // The actions of two transactions may come in any order, but not those of one.
      const ran = actions(log).sort((a, b) => a[0].localeCompare(b[0]));
      const wanted = [...actionsOf("Ana's "), ...actionsOf("Cy's ")];
      const isShared = !inTurn || ran.length > wanted.length;
      expectLog(ran, wanted, isShared ? "actions-shared" : "action-lost");

      const ends = endings.map(({ error, result }) => (error === undefined ? result : "an error"));
      expectLog(ends, ["0", "an error", "undefined"], null);
    }
  });
}
