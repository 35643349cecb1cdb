import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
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
  #mustWipe = false;
  #waiting = new Set<() => void>();

  constructor(readonly file: string) {}

  /** Makes a missing file and its folder, for this user alone. One that exists is not changed. */
  open(): void {
    try {
      if (this.file !== ":memory:") prepareFile(this.file);
      this.#connection = new (loadLibsql())(this.file, { timeout: OTHER_PROGRAM_MS });
      const [{ page_count }] = this.#run("PRAGMA page_count");
      if (page_count === 0) this.#connection.exec("PRAGMA journal_mode = WAL");
      // FULL: a commit waits until the disk has the data.
      this.#connection.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    } catch (cause) {
      this.#forget();
      const advice = "Check that file and its folder, or set DATA_DIR to another folder.";
      throw new Error(`Cannot open ${this.file}: ${Object(cause).message}\n${advice}`, { cause });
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
      if (this.#mustWipe) this.#wipe();
      const [next] = this.#waiting;
      if (next) next();
      else this.#lent = false;
    }
  }

  wipeDeleted(): void {
    this.#mustWipe = this.file !== ":memory:";
  }

  #wipe(): void {
    this.#mustWipe = false;
    try {
      // SQLite's secure_delete is quicker, but can miss an old copy of a row that was moved.
      this.#connection?.exec("VACUUM");
      // Until this, the file and its log keep the older pages.
      const [{ busy }] = this.#run("PRAGMA wal_checkpoint(TRUNCATE)");
      if (busy) throw new Error("Another program is using it.");
    } catch (error) {
      // The work itself is committed, so its caller must not hear of a failure.
      console.error(`Deleted text may still be in ${this.file}. ${Object(error).message}`);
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

function prepareFile(file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  // SQLite gives chat.db-wal and chat.db-shm the mode of this file.
  if (!existsSync(file)) writeFileSync(file, "", { flag: "a", mode: 0o600 });
  // SQLite would take a file of one byte for an empty one, and write over it.
  if (statSync(file).size === 1) throw new Error("file is not a database");
}
