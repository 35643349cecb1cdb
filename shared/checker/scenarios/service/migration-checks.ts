import { beforeEach, expect, test } from "vitest";
import { blame, fail } from "../kit.ts";
import { buildsOn } from "./prerequisites.ts";
import type { startTrials } from "./trial.ts";

interface Stored {
  tables: string[];
  version: number;
}

const TABLES = [["a", "b"], ["c", "d", "e"], ["f"], ["g", "h"]];

/** The first `count` migrations, and what a database holds when it has had them. */
const upTo = (count: number): { migrations: string[][] } => ({
  migrations: TABLES.slice(0, count).map((names) => names.map((t) => `CREATE TABLE ${t} (x TEXT)`)),
});
const at = (version: number): Stored => ({ tables: TABLES.slice(0, version).flat(), version });

const shown = ({ tables, version }: Stored, error?: string): string =>
  `version ${version}, with ${tables.length > 0 ? `the tables ${tables.join(", ")}` : "no tables"}` +
  (error === undefined ? "" : `, and the error: ${error}`);

/** Ends the check if one call of migrate shows a cause that is wrong whatever was tried. */
function expectWellFormed({ error, refused, unawaited, leftOpen }): void {
  if (refused) {
    fail({
      mistake: null,
      expected: "one statement for each sql.query",
      got: `It gets ${refused}`,
    });
  }
  if (/was not free/.test(error)) fail({ mistake: "wrong-connection", got: error });
  if (/syntax error/.test(error)) {
    fail({
      mistake: null,
      expected: "the statements as they are in the list",
      got: `SQLite says: ${error}`,
    });
  }
  if (/^It asks for migrations/.test(error)) {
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

export function checkMigrations(trials: () => ReturnType<typeof startTrials>): void {
  const FIRST = "runs each migration once, in order";
  const migrate = async (tried: string, ...starts: object[]) =>
    (await trials())("migrations", { starts }, tried);

  beforeEach((context) => buildsOn(context, "inTransaction"));

  test(FIRST, async () => {
    const counts = [1, 3, 3, 4];
    const tried = "Four starts on one database, with a list of 1 migration, then 3, 3 and 4.";
    const found = await migrate(tried, ...counts.map(upTo));

    for (const [i, count] of counts.entries()) {
      const { error, stored, hasSqlFailed } = found[i];
      expectWellFormed(found[i]);
      const isOwnError = error !== undefined && !hasSqlFailed;
      const ofError = /given back/.test(error) ? "migration-not-awaited" : "migration-not-once";
      const isRefused = isOwnError && stored.version === (counts[i - 1] ?? 0);
      const cause = isRefused ? "current-database-refused" : ofError;
      const got = `After start ${i + 1}: ${shown(stored, error)}`;
      expect([stored, error], blame(cause, shown(at(count)), got)).toEqual([at(count), undefined]);
    }
  });

  test("leaves no migration half done", async (context) => {
    buildsOn(context, FIRST);
    for (const [had, failOn, when] of [
      [1, "CREATE TABLE d", "at the table d"],
      [1, "INSERT INTO schema_version", "in writeVersion"],
      [0, "CREATE TABLE d", "at the table d"],
    ] as const) {
      const tried =
        `The database is at version ${had}, and the list has three migrations. ` +
        `The second makes the tables c, d and e. The disk is full ${when}.`;
      const starts = [...(had > 0 ? [upTo(had)] : []), { ...upTo(3), failOn }];
      const { error, stored } = (await migrate(tried, ...starts)).at(-1);

      expect(error, blame("error-swallowed", "that migrate throws", "It returns.")).toBeDefined();
      // One transaction may hold all the migrations.
      const agreeing = had > 0 ? [at(1)] : [at(1), at(0)];
      const expected = agreeing.map((each) => shown(each)).join(", or ");
      const agree = blame("migration-half-done", expected, shown(stored));
      expect(agreeing, agree).toContainEqual(stored);
    }
  });

  test("refuses a database from a newer program, and leaves it as it is", async (context) => {
    buildsOn(context, FIRST);
    const tried = "The database has had 4 migrations. Programs that know only 3, and 1, open it.";
    const [, ...opened] = await migrate(tried, upTo(4), upTo(3), upTo(1));

    for (const { error, stored } of opened) {
      const got = `${error === undefined ? "No" : "An"} error, and ${shown(stored)}`;
      const untouched = blame("newer-database-opened", `an error, and still ${shown(at(4))}`, got);
      expect([error !== undefined, stored], untouched).toEqual([true, at(4)]);
    }
  });
}
