import { dirname } from "node:path";
import type { Sql } from "./database.ts";
import { type Migration, readVersion } from "./schema.ts";
import { Sqlite } from "./sqlite.ts";

async function tablesOf(sql: Sql): Promise<string> {
  const rows = await sql.query<{ sql: string }>(
    "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL AND name <> 'schema_version' ORDER BY name",
  );
  // An editor may lay a statement out anew, and that changes nothing.
  return rows.map((row) => row.sql.replace(/\s/g, "").toLowerCase()).join(";");
}

/**
 * A migration runs once, so a later change to its text does nothing to a database that has had it.
 * This says so, if the tables are not those that `migrations` would have made.
 */
export async function warnOfEditedMigrations(
  database: Sqlite,
  migrations: Migration[],
): Promise<void> {
  const version = await readVersion(database);
  if (version === 0) return;
  const fresh = new Sqlite(":memory:");
  fresh.open();
  try {
    for (const statement of migrations.slice(0, version).flat()) await fresh.query(statement);
    const isSame = (await tablesOf(fresh)) === (await tablesOf(database));
    if (isSame && version <= migrations.length) return;
  } finally {
    await fresh.close();
  }
  console.error(
    "A migration was changed after it had run, so this database does not match migrations.ts.\n" +
      "Undo that change, and add a new migration. Or stop the step, and delete this folder with " +
      `its accounts and messages:\n${dirname(database.file)}`,
  );
}
