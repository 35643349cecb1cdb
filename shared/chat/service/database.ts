// What the stores ask of a database. SQLite and PostgreSQL both fit it.

/** No boolean, since SQLite has none. Store 0 or 1. */
export type Value = string | number | null;
export type Row = Record<string, Value>;

export interface Sql {
  /** Runs one statement, with `values` in place of `$1`, `$2` and so on. Gives its rows. */
  query<Result = Row>(text: string, values?: Value[]): Promise<Result[]>;
}

export interface Database extends Sql {
  /** Lends `work` a connection that nobody else uses until `work` has ended. */
  borrow<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result>;
  /** When the work in hand has ended, removes from the disk what is no longer in any row. */
  wipeDeleted?(): void;
}

/** The inside of a transaction. It hands `afterCommit` what must wait until the data is safe. */
export type Work<Result> = (sql: Sql, afterCommit: (action: () => void) => void) => Promise<Result>;

/** Step 12's `inTransaction`. */
export type InTransaction = <Result>(database: Database, work: Work<Result>) => Promise<Result>;

// Neither database keeps a NUL or half an emoji as it is, so two names could become one. These
// are stored as U+FFFF and four digits, and so is U+FFFF itself.
const UNSAFE = /[\0\p{Surrogate}\uffff]/gu;
const ESCAPED = /\uffff([0-9a-f]{4})/g;

/** Every value goes through this on its way into a database. */
export function toStored(value: unknown): Value {
  if (value === null || (typeof value === "number" && Number.isFinite(value))) return value;
  if (typeof value !== "string") {
    // libsql would end the whole process for a boolean.
    throw new TypeError(`A query takes text, numbers and null, and was given ${String(value)}.`);
  }
  return value.replace(UNSAFE, (c) => `\uffff${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Every row goes through this on its way out. It is changed in place. */
export function fromStored<Result>(row: Row): Result {
  for (const [column, value] of Object.entries(row)) {
    if (typeof value !== "string") continue;
    row[column] = value.replace(ESCAPED, (_, code) => String.fromCharCode(Number(`0x${code}`)));
  }
  return row as Result;
}
