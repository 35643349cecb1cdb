import { migrate } from "#learner/12-durable-chat/migrate.ts";
import { readVersion } from "../../../../shared/chat/service/schema.ts";
import {
  ending,
  expectThat,
  fail,
  failWith,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { watchedDatabase } from "./watched-database.ts";

const TABLES = [["a", "b"], ["c", "d", "e"], ["f"], ["g", "h"]];

const holding = (version: number, tables: string[]): string =>
  `version ${version}, with ${tables.length > 0 ? `the tables ${tables.join(", ")}` : "no tables"}`;
/** What a database holds when it has had this many migrations. */
const at = (version: number): string => holding(version, TABLES.slice(0, version).flat());

/**
 * A new database. Gives a function that calls migrate on it with the first `count` migrations.
 * The disk is then full for a statement that holds `fullAt`.
 */
function newDatabase() {
  let failOn: string | undefined;
  const log: string[] = [];
  const watched = watchedDatabase(log, (text) => !!failOn && text.includes(failOn));

  return async function start(count: number, fullAt?: string) {
    failOn = fullAt;
    let missingItem: string | undefined;
    const list = TABLES.slice(0, count).map((all) => all.map((t) => `CREATE TABLE ${t} (x TEXT)`));
    const migrations = new Proxy(list, {
      get(_, key) {
        if (typeof key === "string" && /^-?\d+$/.test(key) && !(key in list)) missingItem = key;
        return Reflect.get(list, key);
      },
    });
    const { error } = await ending(() => migrate(watched.database, migrations)).catch((slip) => {
      if (!missingItem || !/undefined|not iterable/.test(slip.message)) throw slip;
      return { error: `It asks for migrations[${missingItem}].` };
    });
    const unawaited = watched.unawaited();
    const leftOpen = await watched.wasLeftOpen();
    const tables = await watched.real.query<{ name: string }>(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name <> 'schema_version'",
    );
    const version = await readVersion(watched.real);
    const stored = holding(
      version,
      tables.map(({ name }) => name),
    );
    const hasSqlFailed = log.splice(0).some((entry) => entry.includes("fails"));
    return { ...watched.state, error, version, stored, hasSqlFailed, unawaited, leftOpen };
  };
}

export async function runsEachOnce(): Promise<void> {
  trying("Four starts on one database, with a list of 1 migration, then 3, 3 and 4.");
  const [start, counts] = [newDatabase(), [1, 3, 3, 4]];
  for (const [i, count] of counts.entries()) {
    const { error, version, stored, hasSqlFailed, refused, unawaited, leftOpen } =
      await start(count);
    if (refused) failWith(null, "one statement for each sql.query", `It gets ${refused}`);
    if (error === undefined) {
      const got = `It goes on while this is under way: ${unawaited?.split("\n")[0].replace(/ \($/, "")}`;
      expectThat(!unawaited, "migration-not-awaited", "that migrate waits for each query", got);
      expectThat(!leftOpen, null, "a COMMIT", "migrate leaves its transaction open.");
      expectThat(
        stored === at(count),
        "migration-not-once",
        at(count),
        `After start ${i + 1}: ${stored}`,
      );
      continue;
    }
    if (error.includes("was not free")) fail({ mistake: "wrong-connection", got: error });
    if (error.includes("syntax error")) {
      failWith(null, "the statements as they are in the list", `SQLite says: ${error}`);
    }
    if (error.startsWith("It asks for migrations")) {
      failWith("no-such-migration", "only items that the list has", error);
    }
    const cause = {
      "current-database-refused": !hasSqlFailed && version === (counts[i - 1] ?? 0),
      "migration-not-awaited": error.includes("given back"),
      "migration-not-once": true,
    };
    failWith(cause, at(count), `After start ${i + 1}: ${stored}, and the error: ${error}`);
  }
}

const failsHalfway = (had: number, fullAt: string, when: string) => async () => {
  trying(
    `The database is at version ${had}, and the list has three migrations. ` +
      `The second makes the tables c, d and e. The disk is full ${when}.`,
  );
  const start = newDatabase();
  if (had > 0) await start(had);
  const { error, stored } = await start(3, fullAt);

  expectThat(error !== undefined, "error-swallowed", "that migrate throws", "It returns.");
  // One transaction may hold all the migrations.
  const agreeing = had > 0 ? [at(1)] : [at(1), at(0)];
  expectThat(agreeing.includes(stored), "migration-half-done", agreeing.join(", or "), stored);
};

export const leavesNoneHalfDone = [
  failsHalfway(1, "CREATE TABLE d", "at the table d"),
  failsHalfway(1, "INSERT INTO schema_version", "in writeVersion"),
  failsHalfway(0, "CREATE TABLE d", "at the table d"),
];

export async function refusesNewerDatabase(): Promise<void> {
  trying("The database has had 4 migrations. Programs that know only 3, and 1, open it.");
  const start = newDatabase();
  await start(4);
  for (const count of [3, 1]) {
    const { error, stored } = await start(count);
    const got = `${error === undefined ? "No" : "An"} error, and ${stored}`;
    const isRefused = error !== undefined && stored === at(4);
    expectThat(isRefused, "newer-database-opened", `an error, and still ${at(4)}`, got);
  }
}
