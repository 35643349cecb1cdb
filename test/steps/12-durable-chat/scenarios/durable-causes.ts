// The causes that step 12's trials show.
import { blame, expect, fail, type MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { inWords, type Seen } from "../../../../shared/checker/scenarios/trials/trial.ts";
import type { DurableTrials } from "./durable-trials.ts";

type Transacted = Seen<DurableTrials["transactions"]>;
export type Migrated = Seen<DurableTrials["migrations"]>[number];

/** Ends the check if `count` transactions show a cause that is wrong whatever was tried. */
export function expectSoundTransactions(seen: Transacted, count: number): void {
  const { log, calls, refused, endings } = seen;
  const story = inWords(log);

  if (refused) fail({ mistake: null, expected: "the text of a statement", got: refused });
  if (/syntax error/.test(story)) fail({ mistake: "sql-refused", got: story });
  const taken = endings.find(({ error }) => error?.includes("was not free"));
  if (taken) fail({ mistake: "wrong-connection", got: `${story}\n${taken.error}` });
  if (calls.bad > 0) {
    const expected = "work(sql, afterCommit), where afterCommit is a function";
    fail({ mistake: null, expected, got: "work is called with something else." });
  }
  if (calls.good > count || (calls.good === 0 && !story.includes("fails"))) {
    const got = `It is called ${calls.good} times. What happened: ${story}`;
    fail({ mistake: null, expected: "one call of work in each transaction", got });
  }
}

/** The transaction failed, and its caller must get the error that made it fail. */
export function expectFirstError(seen: Transacted["endings"][number] & { story: string }): void {
  const { error, isSameError, story } = seen;
  const expected = 'that it throws the very error that it met: "the disk is full"';
  expect(error, blame("error-swallowed", expected, story)).toBeDefined();
  const isOfRollback = story.includes(`ROLLBACK fails (${error})`);
  const got = isOfRollback ? `The error of ROLLBACK: ${error}` : `A new one: ${error}`;
  const cause = isOfRollback ? "rollback-hides-cause" : "error-replaced";
  expect(isSameError, blame(cause, expected, got)).toBe(true);
}

/** Ends the check if one call of migrate shows a cause that is wrong whatever was tried. */
export function expectSoundMigration({ error, refused, unawaited, leftOpen }: Migrated): void {
  if (refused) fail(blame(null, "one statement for each sql.query", `It gets ${refused}`));
  if (error?.includes("was not free")) fail({ mistake: "wrong-connection", got: error });
  if (error?.includes("syntax error")) {
    fail(blame(null, "the statements as they are in the list", `SQLite says: ${error}`));
  }
  if (error?.startsWith("It asks for migrations")) {
    fail({ mistake: "no-such-migration", expected: "only items that the list has", got: error });
  }
  if (error === undefined && unawaited) {
    const got = `It goes on while this is under way: ${unawaited.split("\n")[0].replace(/ \($/, "")}`;
    fail({ mistake: "migration-not-awaited", expected: "that migrate waits for each query", got });
  }
  if (error === undefined && leftOpen) {
    fail({ mistake: null, expected: "a COMMIT", got: "migrate leaves its transaction open." });
  }
}

/** Why migrate did not bring a database that was at version `before` up to date. */
export function causeOfWrongVersion(seen: Migrated, before: number): MistakeId {
  const isOwnError = seen.error !== undefined && !seen.hasSqlFailed;
  if (isOwnError && seen.stored.version === before) return "current-database-refused";
  return seen.error?.includes("given back") ? "migration-not-awaited" : "migration-not-once";
}

/** Why the log is wrong after the start of web has failed. */
export function causeOfBadUndo(log: string[]): MistakeId {
  if (log.includes("worker starts")) return "start-order";
  if (log.includes("web stops")) return "stopped-unstarted";
  return log.at(-1) === "store fails" ? "stop-abandoned" : "start-not-undone";
}
