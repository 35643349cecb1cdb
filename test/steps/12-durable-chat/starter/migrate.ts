import type { Database } from "../../shared/chat/service/database.ts";
import { type Migration, readVersion, writeVersion } from "../../shared/chat/service/schema.ts";
import { inTransaction } from "./transaction.ts";

export async function migrate(database: Database, migrations: Migration[]): Promise<void> {
  // TODO 6: refuse a database that a newer program made, before you change anything in it.

  // TODO 4: this runs every migration at every start. Run only those that the database has not had.
  // TODO 5: a migration and the record of it must be saved together, or not at all.
  for (const statement of migrations.flat()) await database.query(statement);
}
