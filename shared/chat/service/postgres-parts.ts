import type { Database } from "./database.ts";
import { type Column, foreignTables, notOurs, tablesMadeBy } from "./own-tables.ts";
import type { Part } from "./part.ts";
import type { Postgres } from "./postgres.ts";
import { type Migration, STEP_13_MIGRATIONS } from "./schema.ts";

/** This one is for PostgreSQL alone. As in schema.ts, never change it. Add the next one. */
const MANY_SERVERS: Migration = [
  "CREATE SEQUENCE positions",
  "SELECT setval('positions', max(position)) FROM changes",
  `CREATE TABLE locks (
    name TEXT PRIMARY KEY, token BIGINT NOT NULL, expires_at TIMESTAMPTZ NOT NULL
  )`,
  `CREATE TABLE presence (
    room TEXT NOT NULL, server TEXT NOT NULL, people TEXT NOT NULL,
    expires_at TIMESTAMPTZ NOT NULL, PRIMARY KEY (room, server)
  )`,
];

export const STEP_14_MIGRATIONS = [...STEP_13_MIGRATIONS, MANY_SERVERS];

export function whyNotAnAddress(url: string): string | undefined {
  if (/^postgres(ql)?:\/\//.test(url)) return undefined;
  return "DATABASE_URL must be like postgres://user:password@host:5432/database";
}

/** Every schema of the search_path. A host may add extensions, whose tables are no program's. */
const COLUMNS = `SELECT nspname AS schema, nspname = current_schema() AS "isHere",
    relname AS "table", attname AS "column"
  FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
  LEFT JOIN pg_attribute ON attrelid = pg_class.oid
  WHERE nspname = ANY (current_schemas(false)) AND relkind IN ('r', 'p', 'v', 'm', 'f')
  AND NOT EXISTS (SELECT FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND objid = pg_class.oid AND deptype = 'e')`;

/** Throws unless the schema is empty or holds a chat. It only reads. */
export async function refuseForeignSchema(database: Postgres): Promise<void> {
  // One statement sees one moment, so another server may be making the tables meanwhile.
  const columns = await database.query<Column & { schema: string; isHere: boolean }>(COLUMNS);
  const here = columns.filter(({ isHere }) => isHere);
  const ours = tablesMadeBy(STEP_14_MIGRATIONS);
  // A new table would hide one of its name in a later schema, from the program that uses that.
  const hidden = here.length > 0 ? [] : columns.filter(({ table }) => ours.has(table));
  const foreign = new Set([
    ...foreignTables(here),
    ...hidden.map(({ schema, table }) => `${schema}.${table}`),
  ]);
  if (foreign.size === 0) return;
  const advice =
    "Set DATABASE_URL to an empty database. Or unset it, and npm run step 14 makes one for you.";
  throw notOurs(database.place, [...foreign], advice);
}

/** The parts "database" and "tables". `migrate` is step 12's. */
export function postgresParts(
  database: Postgres,
  migrate: (database: Database, migrations: Migration[]) => Promise<void>,
): Part[] {
  return [
    {
      name: "database",
      check: () => [whyNotAnAddress(database.url)].flatMap((problem) => problem ?? []),
      async start() {
        try {
          await database.open();
          await refuseForeignSchema(database);
        } catch (error) {
          await database.close();
          throw error;
        }
        console.log(`The chat is kept in ${database.place}`);
      },
      stop: () => database.close(),
    },
    {
      name: "tables",
      needs: ["database"],
      start: () => database.alone(() => migrate(database, STEP_14_MIGRATIONS)),
    },
  ];
}
