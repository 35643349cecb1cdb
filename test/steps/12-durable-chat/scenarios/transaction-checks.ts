import { blame, type Check, expect, fail } from "../../../../shared/checker/scenarios/kit.ts";
import { expectLog, inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { expectFirstError, expectSoundTransactions } from "./durable-causes.ts";
import { startPieces } from "./durable-checks.ts";
import type { Transactions } from "./durable-trials.ts";

const SUCCEEDS = [{ name: "Ana", returns: "done" }];
const SUCCESS = 'Work that inserts two rows, calls afterCommit three times, and returns "done".';

/** What is tried, in words and as a plan. */
type Failure = [string, Transactions];
const THROWS: Failure = [
  "Work that inserts a row, calls afterCommit, and throws.",
  { writes: [{ name: "Ana", trouble: "throws" }] },
];
const COMMIT_FAILS: Failure = [
  "Work that succeeds, and then a COMMIT that fails.",
  { writes: SUCCEEDS, failOn: "COMMIT" },
];
const DISK_FULL: Failure = [
  "The disk is full. SQLite rolls back by itself, and the work throws.",
  { writes: [{ name: "Ana", trouble: "rolls back by itself" }] },
];

const sinceCommit = (log: string[]): string[] =>
  log.includes("COMMIT ends") ? log.slice(log.indexOf("COMMIT ends")) : [];
const actions = (log: string[]): string[] => log.filter((entry) => /\baction \d/.test(entry));
const actionsOf = (owner = ""): string[] => [1, 2, 3].map((n) => `${owner}action ${n}`);

/** Starts a harness. Gives a function that runs transactions in it, and tells of the first. */
async function startTransactions(check: Check) {
  const trial = await startPieces(check);
  return async (tried: string, plan: Transactions) => {
    const seen = await trial("transactions", plan, tried);
    expectSoundTransactions(seen, plan.writes.length);
    return { ...seen, ...seen.endings[0], story: inWords(seen.log) };
  };
}

/** Ends the check if the transaction went on, or ended, while its work was still under way. */
function expectWorkAwaited(seen: { story: string; overtaken?: string }, expected: string): void {
  const { story, overtaken } = seen;
  const isAhead = overtaken?.startsWith("INSERT") || story.includes("INSERT fails (This conn");
  if (isAhead) fail({ mistake: "transaction-outruns-work", expected, got: story });
}

export async function commitsWork(check: Check): Promise<void> {
  const seen = await (await startTransactions(check))(SUCCESS, { writes: SUCCEEDS });
  const { log, story, result, error } = seen;

  const wanted = "BEGIN, then both INSERTs, then COMMIT";
  expectWorkAwaited(seen, wanted);
  expect(log, blame("no-transaction", wanted, story)).toContain("BEGIN");
  expect(error, blame(null, "that it returns", `${story}\n${error}`)).toBeUndefined();
  const late = blame("answered-before-commit", "COMMIT ends, then it returns", story);
  expect(sinceCommit(log), late).toContain("it returns");
  const returned = blame("result-lost", "that it returns 'done'", `It returns ${result}.`);
  expect(result, returned).toBe("'done'");
}

export async function rollsBack(check: Check): Promise<void> {
  const seen = await (await startTransactions(check))(...THROWS);
  const { log, story, saved, leftOpen } = seen;

  const wanted = "BEGIN, then INSERT, then ROLLBACK";
  expectWorkAwaited(seen, wanted);
  const cause = log.includes("BEGIN") ? "no-rollback" : "no-transaction";
  expect([saved, leftOpen], blame(cause, wanted, story)).toEqual([[], false]);
  expectFirstError(seen);
}

export async function failsWithCommit(check: Check): Promise<void> {
  const transact = await startTransactions(check);
  const seen = await transact(...COMMIT_FAILS);
  const { log, story, leftOpen } = seen;

  expect(log, blame(null, "a COMMIT after the work", story)).toContain("COMMIT fails");
  expectFirstError(seen);
  expect(leftOpen, blame("no-rollback", "COMMIT fails, then ROLLBACK", story)).toBe(false);

  const unbegun = await transact("A BEGIN that fails.", { writes: SUCCEEDS, failOn: "BEGIN" });
  const cause = unbegun.log.includes("BEGIN fails") ? "begin-not-awaited" : "no-transaction";
  const stops = blame(cause, "BEGIN fails, and it throws with no INSERT", unbegun.story);
  expect(unbegun.saved, stops).toEqual([]);
  expectFirstError(unbegun);
}

export async function throwsFirstError(check: Check): Promise<void> {
  const transact = await startTransactions(check);
  expectFirstError(await transact(...DISK_FULL));
}

export async function actsAfterCommit(check: Check): Promise<void> {
  const { log, story } = await (await startTransactions(check))(SUCCESS, { writes: SUCCEEDS });

  const early = blame("broadcast-before-commit", "COMMIT ends, then the actions", story);
  expect(actions(sinceCommit(log)), early).toEqual(actions(log));
  expect(actions(log), blame("action-lost", inWords(actionsOf()), story)).toEqual(actionsOf());
}

export async function dropsActions(check: Check): Promise<void> {
  const transact = await startTransactions(check);
  for (const failure of [THROWS, COMMIT_FAILS, DISK_FULL]) {
    const { log, story } = await transact(...failure);
    expect(actions(log), blame("broadcast-before-commit", "no action", story)).toEqual([]);
  }
}

export async function keepsApart(check: Check): Promise<void> {
  const transact = await startTransactions(check);
  const writes: Transactions["writes"] = [
    { name: "Ana", returns: 0 },
    { name: "Ben", trouble: "throws" },
    { name: "Cy" },
  ];
  for (const inTurn of [true, false]) {
    const tried =
      `Three transactions, ${inTurn ? "one after another" : "at once"}, with three actions each. ` +
      "Ana's work returns 0. Ben's throws after one insert. Cy's returns nothing.";
    const { log, story, saved, endings } = await transact(tried, { writes, inTurn });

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
}
