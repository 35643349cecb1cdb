import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { type Database, fromStored, type Row, type Sql, toStored, type Value } from "./database.ts";
import { type Connection, loadLibsql, type Statement } from "./libsql.ts";

/** How long a query waits for the connection, and how long for another program's write. */
const WAIT_MS = 5000;
const OTHER_PROGRAM_MS = 250;
const KEPT_STATEMENTS = 200;

/** One SQLite file. It has one connection, which borrowers get in turn. */
export class Sqlite implements Database {
  #connection?: Connection;
  #statements = new Map<string, Statement>();
  #lent = false;
  /** A statement has met a lock. libsql cannot end it, and no commit works until it has ended. */
  #stuck = false;
  #waiting = new Set<() => void>();

  constructor(readonly file: string) {}

  /** Makes the file and its folder if they are missing. One that exists is not changed. */
  open(): void {
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      this.#connection = new (loadLibsql())(this.file, { timeout: OTHER_PROGRAM_MS });
      const [{ page_count }] = this.#run("PRAGMA page_count");
      if (page_count === 0) this.#connection.exec("PRAGMA journal_mode = WAL");
      // FULL: a commit waits until the disk has the data.
      this.#connection.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    } catch (cause) {
      this.#forget();
      throw new Error(`Cannot open ${this.file}: ${Object(cause).message}`, { cause });
    }
  }

  /** Waits for the work in hand. Afterwards the one file holds everything, and can be copied. */
  async close(): Promise<void> {
    if (!this.#connection) return;
    await this.borrow(async () => {
      try {
        const [{ changes }] = this.#run("SELECT total_changes() AS changes");
        if (changes !== 0) this.#run("PRAGMA wal_checkpoint(TRUNCATE)");
      } finally {
        this.#forget();
      }
    });
  }

  query<Result = Row>(text: string, values?: Value[]): Promise<Result[]> {
    return this.borrow((sql) => sql.query<Result>(text, values));
  }

  async borrow<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result> {
    if (this.#lent) await this.#turn();
    this.#lent = true;
    let returned = false;
    try {
      if (this.#stuck) this.#reopen();
      return await work({
        query: async (text, values) => {
          if (returned) throw new Error("This connection was given back. Is an await missing?");
          return this.#run(text, values).map((row) => fromStored(row));
        },
      });
    } finally {
      returned = true;
      const [next] = this.#waiting;
      if (next) next();
      else this.#lent = false;
    }
  }

  #turn(): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(take);
        const advice = "Inside borrow or a transaction, use the sql that it gives you.";
        reject(new Error(`The database's connection was not free for 5 seconds. ${advice}`));
      }, WAIT_MS);
      const take = (): void => {
        this.#waiting.delete(take);
        clearTimeout(timer);
        resolve();
      };
      this.#waiting.add(take);
    });
  }

  #run(text: string, values: Value[] = []): Row[] {
    if (!this.#connection) throw new Error("The database is not open.");
    // A transaction takes the lock at its start, by `exec`, which leaves nothing behind if it fails.
    if (/^\s*BEGIN\b/i.test(text)) {
      this.#connection.exec("BEGIN IMMEDIATE");
      return [];
    }
    if (this.#statements.size > KEPT_STATEMENTS) this.#statements.clear();
    // SQLite takes $2 for a name, and would number it by where it first stands.
    const statement =
      this.#statements.get(text) ?? this.#connection.prepare(text.replace(/\$(?=\d)/g, "?"));
    // A statement that failed may be left half run, so only one that worked is used again.
    this.#statements.delete(text);
    try {
      const rows = statement.all(values.map(toStored));
      this.#statements.set(text, statement);
      return rows;
    } catch (error) {
      this.#stuck ||= String(Object(error).code).startsWith("SQLITE_BUSY");
      throw error;
    }
  }

  #reopen(): void {
    this.#forget();
    this.open();
    this.#stuck = false;
  }

  #forget(): void {
    this.#statements.clear();
    this.#connection?.close();
    this.#connection = undefined;
  }
}
