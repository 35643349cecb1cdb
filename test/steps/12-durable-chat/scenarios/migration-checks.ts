import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { causeOfWrongVersion, expectSoundMigration, type Migrated } from "./durable-causes.ts";
import { startPieces } from "./durable-checks.ts";
import type { Start } from "./durable-trials.ts";

type Stored = Migrated["stored"];

const TABLES = [["a", "b"], ["c", "d", "e"], ["f"], ["g", "h"]];

/** The first `count` migrations, and what a database holds when it has had them. */
const upTo = (count: number): Start => ({
  migrations: TABLES.slice(0, count).map((names) => names.map((t) => `CREATE TABLE ${t} (x TEXT)`)),
});
const at = (version: number): Stored => ({ tables: TABLES.slice(0, version).flat(), version });

const shown = ({ tables, version }: Stored, error?: string): string =>
  `version ${version}, with ${tables.length > 0 ? `the tables ${tables.join(", ")}` : "no tables"}` +
  (error === undefined ? "" : `, and the error: ${error}`);

async function migrate(check: Check, tried: string, ...starts: Start[]): Promise<Migrated[]> {
  return (await startPieces(check))("migrations", { starts }, tried);
}

export async function runsEachOnce(check: Check): Promise<void> {
  const counts = [1, 3, 3, 4];
  const tried = "Four starts on one database, with a list of 1 migration, then 3, 3 and 4.";
  const found = await migrate(check, tried, ...counts.map(upTo));

  for (const [i, count] of counts.entries()) {
    const { error, stored } = found[i];
    expectSoundMigration(found[i]);
    const cause = causeOfWrongVersion(found[i], counts[i - 1] ?? 0);
    const got = `After start ${i + 1}: ${shown(stored, error)}`;
    expect([stored, error], blame(cause, shown(at(count)), got)).toEqual([at(count), undefined]);
  }
}

export async function leavesNoneHalfDone(check: Check): Promise<void> {
  for (const [had, failOn, when] of [
    [1, "CREATE TABLE d", "at the table d"],
    [1, "INSERT INTO schema_version", "in writeVersion"],
    [0, "CREATE TABLE d", "at the table d"],
  ] as const) {
    const tried =
      `The database is at version ${had}, and the list has three migrations. ` +
      `The second makes the tables c, d and e. The disk is full ${when}.`;
    const starts = [...(had > 0 ? [upTo(had)] : []), { ...upTo(3), failOn }];
    const { error, stored } = (await migrate(check, tried, ...starts))[starts.length - 1];

    expect(error, blame("error-swallowed", "that migrate throws", "It returns.")).toBeDefined();
    // One transaction may hold all the migrations.
    const agreeing = had > 0 ? [at(1)] : [at(1), at(0)];
    const expected = agreeing.map((each) => shown(each)).join(", or ");
    const agree = blame("migration-half-done", expected, shown(stored));
    expect(agreeing, agree).toContainEqual(stored);
  }
}

export async function refusesNewerDatabase(check: Check): Promise<void> {
  const tried = "The database has had 4 migrations. Programs that know only 3, and 1, open it.";
  const [, ...opened] = await migrate(check, tried, upTo(4), upTo(3), upTo(1));

  for (const { error, stored } of opened) {
    const got = `${error === undefined ? "No" : "An"} error, and ${shown(stored)}`;
    const untouched = blame("newer-database-opened", `an error, and still ${shown(at(4))}`, got);
    expect([error !== undefined, stored], untouched).toEqual([true, at(4)]);
  }
}
