// The labs crash and commit-order: the starters lose messages, and the solutions lose none.

import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Cannot } from "../../../shared/checker/cannot.ts";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import commitOrder, { measure } from "../../../shared/labs/commit-order.lab.ts";
import crash, { measureYours } from "../../../shared/labs/crash.lab.ts";
import { besideYours } from "../../../shared/labs/tools/own-code.ts";
import lab from "../../../shared/workbook/commands/lab.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { shown } from "../../support/labs.ts";
import { emptySchema, needsPrograms } from "../../support/postgres.ts";
import { scratchFolder } from "../../support/programs.ts";
import { dataFolder, withoutLibsql } from "../../support/sqlite.ts";
import { needsStep } from "../../support/tools.ts";
import { run } from "../../support/workbook-copy.ts";

/** The slow write is held for as long as PostgreSQL allows, so a busy machine changes nothing. */
const SIZE = { rounds: 3, holdMs: 4500 };

function setEnv(settings: Record<string, string>): void {
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test("crash: only a transaction that tells after its commit is safe", async (context) => {
  const [own, temporary] = [dataFolder(context), dataFolder(context)];
  const starter = scratchFolder(starterOf(findStep(12)));
  setEnv({ DATA_DIR: own, TMPDIR: temporary, TEMP: temporary });
  const result = await crash.run(starter);

  const [solution, tooSoon, yours] = result.trials;
  expect(solution).toMatchObject({ halfStored: 0, announcedAndLost: 0, neverDelivered: 0 });
  expect(solution.kills.slice(-2)).toEqual([
    { before: "COMMIT", stored: 0, announced: false, delivered: true },
    { before: "the reply", stored: 3, announced: true, delivered: true },
  ]);
  expect(tooSoon).toMatchObject({ halfStored: 0, announcedAndLost: 1, neverDelivered: 0 });
  expect(yours.kills).toEqual([
    { before: "INSERT INTO messages", stored: 1, announced: false, delivered: true },
    { before: "INSERT INTO changes", stored: 2, announced: false, delivered: false },
    { before: "the reply", stored: 3, announced: true, delivered: true },
  ]);
  expect(shown(crash, result)).toMatch(/your transaction.ts +3 +2 +0\n.*See task 1/s);
  expect(shown(crash, { ...result, trials: [tooSoon] })).toContain("See task 3");
  expect(shown(crash, { ...result, trials: [solution] })).toContain("came through every kill");
  expect([own, temporary].flatMap((folder) => readdirSync(folder))).toEqual([]);
});

const transaction = (body: string) => ({
  "transaction.ts": `export const inTransaction = (database, work) =>
    database.borrow(async (sql) => { ${body} });`,
});

test.for([
  ["is missing", {}, /did not start. Cannot find .*transaction.ts/],
  ["has a syntax error", transaction("(;"), /did not start. transaction.ts, line 2: /],
  ["lacks its export", { "transaction.ts": "export {};" }, /did not start. No matching export/],
  ["throws", transaction("oops();"), /did not start. .*oops is not defined/],
  [
    "never commits",
    transaction('await sql.query("BEGIN"); return work(sql, () => {});'),
    /send-message did not succeed. .*within a transaction/,
  ],
] as const)("crash says so when the file %s", async ([, files, said], context) => {
  await needsStep(context, findStep(12));
  const result = await besideYours([], () => measureYours(scratchFolder(files)));

  expect(result).toEqual({ trials: [], problem: expect.stringMatching(said) });
  expect(crash.show(result).at(-1)).toMatch(/could not be measured.*npm test 12$/s);
  expect(crash.prediction.outcome(result)).toBeUndefined();
});

test("commit-order: with the starter, each slow write is skipped", async (context) => {
  needsPrograms(context);
  setEnv({ DATABASE_URL: "the learner's own, which the lab must not try" });
  const result = await commitOrder.run(scratchFolder(starterOf(findStep(14))), SIZE);

  const [solution, yours] = result.trials;
  for (const { inTurn } of [solution, yours]) {
    expect(inTurn).toEqual({ acknowledged: 3, stored: 3, arrived: 3 });
  }
  expect(solution.together).toEqual({ acknowledged: 30, stored: 30, arrived: 30 });
  const { slow, heard } = solution.firstRound;
  expect(heard).toEqual(Array.from({ length: 10 }, (_, i) => slow + i));
  expect(yours.together).toMatchObject({ acknowledged: 30, stored: 30 });
  expect(yours.together.arrived).toBeLessThanOrEqual(30 - SIZE.rounds);
  expect(Math.min(...yours.firstRound.heard)).toBeGreaterThan(yours.firstRound.slow);
  expect(shown(commitOrder, result)).toContain(`position ${yours.firstRound.slow} was committed`);
  expect(commitOrder.prediction.outcome(result)).toContain("although they are stored");
  const mended = { ...result, trials: [solution, solution] };
  expect(shown(commitOrder, mended)).toContain("nothing passed a slow write");
});

const positions = (body: string) =>
  scratchFolder({ "positions.ts": `export async function nextPosition(sql) { ${body} }` });

test("commit-order: a lock that comes after nextval is too late", async (context) => {
  const folder = positions(`const [{ nextval }] = await sql.query("SELECT nextval('positions')");
    await sql.query("SELECT 1 FROM chat FOR UPDATE");
    return nextval;`);
  const { together } = await measure((await emptySchema(context)).url, folder, SIZE);

  expect(together.arrived).toBeLessThanOrEqual(together.stored - SIZE.rounds);
});

test("commit-order passes on what PostgreSQL says of wrong SQL", async (context) => {
  const { url } = await emptySchema(context);
  const result = await besideYours([], () =>
    measure(url, positions('await sql.query("LOK")'), SIZE),
  );

  expect(result.problem).toMatch(/send-message did not succeed. .*syntax error at or near "LOK"/);
  expect(commitOrder.show(result).at(-1)).toMatch(/could not be measured.*npm test 14$/s);
});

test.for(["", "the learner's own"])(
  "without PostgreSQL, commit-order says how to get it, with DATABASE_URL %j",
  async (DATABASE_URL) => {
    setEnv({ POSTGRES_BIN: scratchFolder({}), DATABASE_URL });
    const refusal = await lab("commit-order", {}).catch((error) => error);

    expect(refusal).toBeInstanceOf(Cannot);
    expect(refusal.message).toMatch(/needs PostgreSQL.*apt install.*never uses DATABASE_URL/s);
  },
);

test("without SQLite, crash says so before it asks anything", async () => {
  expect(await run(ROOT, ["lab", "crash"], withoutLibsql())).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("need SQLite"),
  });
});
