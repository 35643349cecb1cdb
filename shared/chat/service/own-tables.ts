// A setting that was left from other work can lead to another program's database. Its table
// `sessions` would pass for ours, and lose its rows. So the server looks before it writes.
import { type Migration, STEP_12_MIGRATIONS, VERSION_TABLE } from "./schema.ts";

/** One for each column that a database has. */
export interface Column {
  table: string;
  column: string | null;
}

/** The tables that some migrations make, each with the names of its columns. */
export function tablesMadeBy(migrations: Migration[]): Map<string, string[]> {
  const tables = new Map<string, string[]>();
  for (const statement of [VERSION_TABLE, ...migrations.flat()]) {
    const [, table] = /^CREATE TABLE (?:IF NOT EXISTS )?(\w+)/.exec(statement) ?? [];
    if (table) tables.set(table, statement.match(/(?<=[(,]\s*)[a-z_]+(?= [A-Z])/g) ?? []);
  }
  return tables;
}

/** Only these are made with IF NOT EXISTS. A later migration fails if its name is taken. */
const FIRST_TABLES = tablesMadeBy(STEP_12_MIGRATIONS);

/** The tables that show a database to be another program's. It has none if it is new, or a chat. */
export function foreignTables(columns: Column[]): string[] {
  const has = (table: string, column: string): boolean =>
    columns.some((each) => each.table === table && each.column === column);
  const isOurs = (table: string) => FIRST_TABLES.get(table)?.every((name) => has(table, name));
  const tables = [...new Set(columns.map(({ table }) => table))].sort();

  // A chat may have more tables, from migrations of your own.
  if (isOurs("chat")) return tables.filter((table) => FIRST_TABLES.has(table) && !isOurs(table));
  // A first start that did not finish leaves this one behind.
  if (isOurs("schema_version")) return tables.filter((table) => !isOurs(table));
  return tables;
}

export function notOurs(place: string, tables: string[], advice: string): Error {
  const shown = tables.slice(0, 5).map((table) => JSON.stringify(table));
  if (tables.length > 5) shown.push(`and ${tables.length - 5} more`);
  return new Error(
    `The chat will not use ${place}. It has tables that are not this chat's: ` +
      `${shown.join(", ")}. Nothing in it was changed.\n${advice}`,
  );
}
