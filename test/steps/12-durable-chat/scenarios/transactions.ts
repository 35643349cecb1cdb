import { inspect } from "node:util";
import { inTransaction } from "#learner/12-durable-chat/transaction.ts";
import type { Work } from "../../../../shared/chat/service/database.ts";
import {
  aMoment,
  ending,
  expectLog,
  expectThat,
  fail,
  failWith,
  inWords,
  isSame,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { FULL, watchedDatabase } from "./watched-database.ts";

/** One transaction of two inserts. */
interface Write {
  name: string;
  trouble?: "throws" | "rolls back by itself";
  returns?: unknown;
}

const SUCCEEDS = [{ name: "Ana", returns: "done" }];

/**
 * The writes begin at once, or else `inTurn`. Ends the check if they show a cause that is wrong
 * whatever was tried. Gives what happened, and how the first one ended.
 */
async function transact(tried: string, writes: Write[], { failOn = "", inTurn = false } = {}) {
  trying(tried);
  const log: string[] = [];
  const fails = (text: string) => !!failOn && text.trim().toUpperCase().startsWith(failOn);
  const { real, database, state, wasLeftOpen } = watchedDatabase(log, fails);
  await real.query("CREATE TABLE notes (note TEXT)");
  const calls = { good: 0, bad: 0 };

  async function write({ name, trouble, returns }: Write) {
    const owner = writes.length > 1 ? `${name}'s ` : "";
    const work: Work<unknown> = async (sql, afterCommit) => {
      const isGood = typeof sql?.query === "function" && typeof afterCommit === "function";
      calls[isGood ? "good" : "bad"]++;
      if (!isGood) return undefined;
      await sql.query("INSERT INTO notes VALUES ($1)", [name]);
      for (const n of [1, 2, 3]) afterCommit(() => void log.push(`${owner}action ${n}`));
      if (trouble === "rolls back by itself") await sql.query("ROLLBACK");
      if (trouble) throw FULL;
      await sql.query("INSERT INTO notes VALUES ($1)", [name]);
      return returns;
    };
    const ended = await ending(() => inTransaction(database, work));
    log.push(ended.error === undefined ? "it returns" : "it throws");
    return ended;
  }
  const endings = inTurn ? [] : await Promise.all(writes.map(write));
  for (const each of inTurn ? writes : []) endings.push(await write(each));
  for (let i = 0; i < 5; i++) await aMoment();
  const leftOpen = await wasLeftOpen();
  const saved = (await real.query("SELECT note FROM notes")).map(({ note }) => note);

  const story = inWords(log);
  if (state.refused) failWith(null, "the text of a statement", state.refused);
  if (/syntax error/.test(story)) fail({ mistake: "sql-refused", got: story });
  const taken = endings.find(({ error }) => error?.includes("was not free"));
  if (taken) fail({ mistake: "wrong-connection", got: `${story}\n${taken.error}` });
  const expected = "work(sql, afterCommit), where afterCommit is a function";
  expectThat(calls.bad === 0, null, expected, "work is called with something else.");
  if (calls.good > writes.length || (calls.good === 0 && !story.includes("fails"))) {
    const got = `It is called ${calls.good} times. What happened: ${story}`;
    failWith(null, "one call of work in each transaction", got);
  }
  const isAhead =
    state.overtaken?.startsWith("INSERT") || story.includes("INSERT fails (This conn");
  return { ...endings[0], endings, log, story, leftOpen, saved, isAhead };
}

const succeeds = () =>
  transact(
    'Work that inserts two rows, calls afterCommit three times, and returns "done".',
    SUCCEEDS,
  );
const throws = () =>
  transact("Work that inserts a row, calls afterCommit, and throws.", [
    { name: "Ana", trouble: "throws" },
  ]);
const commitFails = () =>
  transact("Work that succeeds, and then a COMMIT that fails.", SUCCEEDS, { failOn: "COMMIT" });
const diskIsFull = () =>
  transact("The disk is full. SQLite rolls back by itself, and the work throws.", [
    { name: "Ana", trouble: "rolls back by itself" },
  ]);

const sinceCommit = (log: string[]): string[] =>
  log.includes("COMMIT ends") ? log.slice(log.indexOf("COMMIT ends")) : [];
const actions = (log: string[]): string[] => log.filter((entry) => /\baction \d/.test(entry));
const actionsOf = (owner = ""): string[] => [1, 2, 3].map((n) => `${owner}action ${n}`);

/** The transaction failed, and its caller must get the error that made it fail. */
function expectFirstError({ error, thrown, story }: Awaited<ReturnType<typeof transact>>): void {
  const expected = 'that it throws the very error that it met: "the disk is full"';
  expectThat(error !== undefined, "error-swallowed", expected, story);
  if (thrown === FULL) return;
  if (story.includes(`ROLLBACK fails (${error})`)) {
    failWith("rollback-hides-cause", expected, `The error of ROLLBACK: ${error}`);
  }
  failWith("error-replaced", expected, `A new one: ${error}`);
}

export async function commitsWork(): Promise<void> {
  const { log, story, result, error, isAhead } = await succeeds();

  const wanted = "BEGIN, then both INSERTs, then COMMIT";
  expectThat(!isAhead, "transaction-outruns-work", wanted, story);
  expectThat(log.includes("BEGIN"), "no-transaction", wanted, story);
  expectThat(error === undefined, null, "that it returns", `${story}\n${error}`);
  const waits = sinceCommit(log).includes("it returns");
  expectThat(waits, "answered-before-commit", "COMMIT ends, then it returns", story);
  const got = `It returns ${inspect(result)}.`;
  expectThat(result === "done", "result-lost", "that it returns 'done'", got);
}

export async function rollsBack(): Promise<void> {
  const seen = await throws();
  const { log, story, saved, leftOpen, isAhead } = seen;

  const wanted = "BEGIN, then INSERT, then ROLLBACK";
  expectThat(!isAhead, "transaction-outruns-work", wanted, story);
  const cause = log.includes("BEGIN") ? "no-rollback" : "no-transaction";
  expectThat(saved.length === 0 && !leftOpen, cause, wanted, story);
  expectFirstError(seen);
}

export async function failsWithCommit(): Promise<void> {
  const seen = await commitFails();
  expectThat(seen.log.includes("COMMIT fails"), null, "a COMMIT after the work", seen.story);
  expectFirstError(seen);
  expectThat(!seen.leftOpen, "no-rollback", "COMMIT fails, then ROLLBACK", seen.story);

  const unbegun = await transact("A BEGIN that fails.", SUCCEEDS, { failOn: "BEGIN" });
  const cause = unbegun.log.includes("BEGIN fails") ? "begin-not-awaited" : "no-transaction";
  const expected = "BEGIN fails, and it throws with no INSERT";
  expectThat(unbegun.saved.length === 0, cause, expected, unbegun.story);
  expectFirstError(unbegun);
}

export async function throwsFirstError(): Promise<void> {
  expectFirstError(await diskIsFull());
}

export async function actsAfterCommit(): Promise<void> {
  const { log, story } = await succeeds();

  const areLate = isSame(actions(sinceCommit(log)), actions(log));
  expectThat(areLate, "broadcast-before-commit", "COMMIT ends, then the actions", story);
  expectThat(isSame(actions(log), actionsOf()), "action-lost", inWords(actionsOf()), story);
}

export async function dropsActions(): Promise<void> {
  for (const failure of [throws, commitFails, diskIsFull]) {
    const { log, story } = await failure();
    expectThat(actions(log).length === 0, "broadcast-before-commit", "no action", story);
  }
}

export async function keepsApart(): Promise<void> {
  const writes: Write[] = [
    { name: "Ana", returns: 0 },
    { name: "Ben", trouble: "throws" },
    { name: "Cy" },
  ];
  for (const inTurn of [true, false]) {
    const tried =
      `Three transactions, ${inTurn ? "one after another" : "at once"}, with three actions each. ` +
      "Ana's work returns 0. Ben's throws after one insert. Cy's returns nothing.";
    const { log, story, saved, endings } = await transact(tried, writes, { inTurn });

    const mixed = { "wrong-connection": !inTurn && story.includes("within a transaction") };
    const got = `Saved: ${saved.join(", ") || "nothing"}. What happened: ${story}`;
    expectThat(`${saved}` === "Ana,Ana,Cy,Cy", mixed, "Saved: Ana, Ana, Cy, Cy", got);

    // The actions of two transactions may come in any order, but not those of one.
    const ran = actions(log).sort((a, b) => a[0].localeCompare(b[0]));
    const wanted = [...actionsOf("Ana's "), ...actionsOf("Cy's ")];
    const isShared = !inTurn || ran.length > wanted.length;
    expectLog(ran, wanted, isShared ? "actions-shared" : "action-lost");

    const ends = endings.map(({ error, result }) =>
      error === undefined ? inspect(result) : "an error",
    );
    expectLog(ends, ["0", "an error", "undefined"], null);
  }
}
