import request from "supertest";
import { describe, expect, test } from "vitest";
import { whyNoSqlite } from "../../shared/chat/service/libsql.ts";
import { blame, cannotCheck, checkStep, fail, hasNoTypeErrors, start } from "../kit/index.ts";
import { checkParts } from "./service/part-checks.ts";
import { inWords, startTrials } from "./service/trial.ts";

checkStep(import.meta.filename);

const trials = () => startTrials("durable-trials.ts", ["transaction.ts", "migrate.ts", "parts.ts"]);
const FULL = "the disk is full";

describe("basics", () => {
  test("your three files load", async () => {
    if (whyNoSqlite()) cannotCheck(whyNoSqlite());
    expect(await trials()).toBeTypeOf("function");
  });
});

describe("inTransaction", () => {
  const actions = (log: string[]) => log.filter((entry) => entry.startsWith("action"));
  async function transact(tried: string, writes: object[], failOn?: string, started = trials()) {
    const trial = await started;
    const seen = await trial("transactions", { writes, failOn }, tried, "wrong-connection");
    const [{ error }] = seen.endings;
    const story = inWords(seen.log);
    if (/syntax error/.test(story)) fail({ mistake: "sql-refused", got: story });
    if (/connection/.test(error)) fail({ mistake: "wrong-connection", got: `${story}\n${error}` });
    return { ...seen, ...seen.endings[0], story };
  }

  test("leaves nothing of work that fails halfway", async () => {
    const tried = "Work that inserts a row, calls afterCommit, and throws.";
    const { log, story, saved, leftOpen, error, isSameError } = await transact(tried, [
      { name: "Ana", trouble: "throws" },
    ]);

    const cause = log.includes("BEGIN") ? "no-rollback" : "no-transaction";
    expect([saved, leftOpen], blame(cause, "BEGIN, then INSERT, then ROLLBACK", story)).toEqual([
      [],
      false,
    ]);
    expect(
      `${error}`,
      blame("error-swallowed", "that it throws the work's error", story),
    ).toContain(FULL);
    const same = blame(
      "error-replaced",
      "the very error that the work threw",
      `A new one: ${error}`,
    );
    expect(isSameError, same).toBe(true);
    expect(log, blame("broadcast-before-commit", "no action", story)).not.toContain("action 1");
  });

  test("answers, and runs the actions, only after the commit", async () => {
    const tried = 'Work that inserts two rows, calls afterCommit twice, and returns "Ana".';
    const { log, story, result } = await transact(tried, [{ name: "Ana" }]);
    const afterwards = log.includes("COMMIT ends") ? log.slice(log.indexOf("COMMIT ends")) : [];

    const late = blame("answered-before-commit", "COMMIT ends, then it returns", story);
    expect(afterwards, late).toContain("it returns");
    const early = blame("broadcast-before-commit", "COMMIT ends, then the actions", story);
    expect(actions(afterwards), early).toEqual(actions(log));
    const once = blame("action-lost", "action 1, then action 2", story);
    expect(actions(log), once).toEqual(["action 1", "action 2"]);
    expect(result, blame("result-lost", 'it returns "Ana"', `It returns ${result}.`)).toBe("Ana");
  });

  test("treats a COMMIT or a BEGIN that fails as a failure", async () => {
    const [started, writes] = [trials(), [{ name: "Ana" }]];
    const tried = "Work that succeeds, and then a COMMIT that fails.";
    const { log, story, error, leftOpen } = await transact(tried, writes, "COMMIT", started);

    expect(`${error}`, blame("error-swallowed", "that it throws that error", story)).toContain(
      FULL,
    );
    expect(log, blame("broadcast-before-commit", "no action", story)).not.toContain("action 1");
    expect(leftOpen, blame("no-rollback", "COMMIT fails, then ROLLBACK", story)).toBe(false);

    const unbegun = await transact("A BEGIN that fails.", writes, "BEGIN", started);
    const stops = blame(
      "begin-not-awaited",
      "BEGIN fails, and it throws with no INSERT",
      unbegun.story,
    );
    expect([unbegun.saved, Boolean(unbegun.error)], stops).toEqual([[], true]);
  });

  test("throws the first error, even if the rollback fails too", async () => {
    const tried = "The disk is full. SQLite rolls back by itself, and the work throws.";
    const { error } = await transact(tried, [{ name: "Ana", trouble: "rolls back by itself" }]);

    expect(`${error}`, blame("rollback-hides-cause", `the error "${FULL}"`, error)).toContain(FULL);
  });

  test("keeps two transactions apart", async () => {
    const tried =
      "Two at once. Ana's throws after one insert. Ben's inserts two rows. Each has two actions.";
    const { log, saved, endings } = await transact(tried, [
      { name: "Ana", trouble: "throws" },
      { name: "Ben" },
    ]);

    const got = `Saved: ${saved.join(", ") || "nothing"}. ${endings[1].error ?? ""}`;
    expect(saved, blame("wrong-connection", "Saved: Ben, Ben", got)).toEqual(["Ben", "Ben"]);
    const own = blame(
      "actions-shared",
      "only Ben's: action 1, then action 2",
      inWords(actions(log)),
    );
    expect(actions(log), own).toEqual(["action 1", "action 2"]);
  });
});

describe("migrate", () => {
  const create = (...tables: string[]) => tables.map((name) => `CREATE TABLE ${name} (x TEXT)`);
  const [one, two, three] = [create("a", "b"), create("c", "d"), create("e")];
  const upToTwo = { tables: ["a", "b", "c", "d"], version: 2 };
  const shown = ({ error, tables, version }: Record<string, unknown>) =>
    `version ${version}, with ${`${tables}` ? `the tables ${tables}` : "no tables"}` +
    (error ? `, and the error: ${error}` : "");
  const migrate = async (tried: string, ...starts: object[]) =>
    (await trials())("migrations", { starts }, tried, "wrong-connection");

  test("runs each migration once, in order", async () => {
    const tried = "Three starts on one database: with migration 1, with 1 to 3, and with 1 to 3.";
    const all = { migrations: [one, two, three] };
    const found = await migrate(tried, { migrations: [one] }, all, all);

    const last = { tables: [...upToTwo.tables, "e"], version: 3 };
    for (const [i, wanted] of [{ tables: ["a", "b"], version: 1 }, last, last].entries()) {
      const got = `After start ${i + 1}: ${shown(found[i])}`;
      const { error, version } = found[i];
      const refused = error && version === wanted.version && !/already exists/.test(error);
      const usual = refused ? "current-database-refused" : "migration-not-once";
      const cause = /connection/.test(error) ? "wrong-connection" : usual;
      expect(found[i], blame(cause, shown(wanted), got)).toEqual(wanted);
    }
  });

  test("leaves no migration half done", async () => {
    for (const [failOn, when] of [
      ["CREATE TABLE d", "its second statement"],
      ["INSERT INTO schema_version", "writeVersion"],
    ]) {
      const tried = `Migration 2 makes the tables c and d. The disk is full at ${when}.`;
      const starts = [{ migrations: [one] }, { migrations: [one, two], failOn }];
      const [before, { error, ...after }] = await migrate(tried, ...starts);

      expect(after, blame("migration-half-done", shown(before), shown(after))).toEqual(before);
      expect(error, blame("error-swallowed", "that migrate throws", "It returns.")).toBeDefined();
    }

    const tried = "A new database. Migration 1 makes a and b. The disk is full in migration 2.";
    const [{ error, ...left }] = await migrate(tried, {
      migrations: [one, two],
      failOn: "TABLE d",
    });
    const agreeing = [
      { tables: ["a", "b"], version: 1 },
      { tables: [], version: 0 },
    ];
    const agree = blame("migration-half-done", agreeing.map(shown).join(", or "), shown(left));
    expect(agreeing, agree).toContainEqual(left);
  });

  test("refuses a database from a newer program, and leaves it as it is", async () => {
    const tried = "A program that knows one migration opens a database that has had two.";
    const starts = [{ migrations: [one, two] }, { migrations: [one] }];
    const [, { error, ...after }] = await migrate(tried, ...starts);

    const got = `${error ? "An" : "No"} error, and ${shown(after)}`;
    const untouched = blame("newer-database-opened", `an error, and still ${shown(upToTwo)}`, got);
    expect([Boolean(error), after], untouched).toEqual([true, upToTwo]);
  });
});

describe("startParts", () => checkParts(trials));

test("has its messages, likes, retry keys and cursors after a restart", async () => {
  const app = await start({ env: { LOG_CALLS: "0" } });
  const call = async (method: string, params: object) =>
    (await app.reply(request(app.url).post(`/call/${method}`).send(params))).body ?? {};
  const first = { user: "Ana", message: "Before", key: "one" };
  const { id } = await call("send-message", first);
  await call("react", { id, reaction: "like" });
  const { cursor } = await call("history", {});

  await app.restart();
  await call("send-message", first);
  await call("send-message", { user: "Ana", message: "After" });
  const list = async (params: object) =>
    (await call("history", params)).messages?.map(
      (each) => `${each.message} (likes: ${each.likes})`,
    );
  const found = { all: await list({}), sinceTheCursor: await list({ since: cursor }) };

  app.tried = "Sent and liked a message, restarted the server, sent it again, and sent another.";
  const wanted = {
    all: ["Before (likes: 1)", "After (likes: 0)"],
    sinceTheCursor: ["After (likes: 0)"],
  };
  const shown = ({ all, sinceTheCursor }) =>
    `The history: ${all?.join(", ")}\nSince the old cursor: ${sinceTheCursor?.join(", ")}`;
  const kept = blame("forgotten-on-restart", shown(wanted), shown(found));
  expect(found, kept).toEqual(wanted);
});

describe("advice", () => {
  test("has no type errors", hasNoTypeErrors);
});
