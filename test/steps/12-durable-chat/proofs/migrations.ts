import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const migrate = editsOf("migrate.ts");
const RECORD = "await writeVersion(sql, version);\n    });";

export const migrationMistakes = {
  "migration-not-once": [migrate(["version = found + 1", "version = Math.max(found, 1)"])],
  "no-such-migration": [migrate(["[version - 1]", "[version]"]), migrate(["found + 1", "found"])],
  "migration-not-awaited": ["readVersion(", "inTransaction(", "sql.query(", "writeVersion("].map(
    (call) => migrate([`await ${call}`, call]),
  ),
  "migration-half-done": [
    migrate(["writeVersion(sql, version)", "writeVersion(sql, migrations.length)"]),
    migrate([RECORD, "});\nawait writeVersion(database, version);"]),
  ],
  "newer-database-opened": [
    migrate(["found > migrations.length", "found < 0"]),
    migrate(["found > migrations.length", "found === migrations.length + 1"]),
  ],
  "current-database-refused": [
    migrate(["found > migrations.length", "found >= migrations.length"]),
    migrate(["found > migrations.length", "found < migrations.length"]),
  ],
} satisfies WrongPrograms;
