import { createHash } from "node:crypto";
import pg from "pg";
import { type Database, fromStored, type Row, type Sql, toStored, type Value } from "./database.ts";

const POOL_SIZE = 10;
/** How long a query waits for a connection, or for a lock that another server holds. */
const WAIT_MS = 10_000;
/** A server that freezes inside a transaction would hold its locks, and stop all the others. */
const IDLE_IN_TRANSACTION_MS = 5000;
/** A connection that has not answered after this long is taken to be dead. */
const ANSWER_MS = 15_000;
const PING_MS = 10_000;

/** A /, ? or # cuts a password in pieces. An error would show them, as the host or the database. */
const CUT_PASSWORD = /^[^/]*\/\/[^/?#]*:[^/?#]*[/?#].*@/;
const ESCAPE_IT = "in its password, write / as %2F, ? as %3F, # as %23 and @ as %40.";

/** One connection, outside the pool. A query that fails closes it. */
export interface Line extends Sql {
  /** Settles when the connection has ended, for whatever reason. It never rejects. */
  ended: Promise<void>;
}

/** A PostgreSQL database, reached through a pool of connections. */
export class Postgres implements Database {
  /** Channels belong to a whole database, so each schema gets its own. `open` sets it. */
  channel = "";
  /** Its host, database and schema, in words that are safe to print. `open` sets it. */
  place = "";
  #config: pg.PoolConfig;
  #pool: pg.Pool;
  #lines = new Set<pg.Client>();

  constructor(readonly url: string) {
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    this.#config = {
      connectionString: url,
      types,
      max: POOL_SIZE,
      connectionTimeoutMillis: WAIT_MS,
      query_timeout: ANSWER_MS,
    };
    this.#pool = new pg.Pool({ ...this.#config, onConnect: prepare }).on("error", () => {});
  }

  async open(): Promise<void> {
    const [{ name, schema, encoding }] = await this.query(
      `SELECT current_database() AS name, current_schema() AS schema,
       current_setting('server_encoding') AS encoding`,
    ).catch((cause) => {
      // The address is left out, since it holds a password.
      const reason = CUT_PASSWORD.test(this.url) ? ESCAPE_IT : cause.message || cause.code;
      throw new Error(`Cannot reach the database at DATABASE_URL: ${reason}`);
    });
    if (encoding !== "UTF8") throw new Error(`The database must use UTF8, not ${encoding}.`);
    if (schema === null) throw new Error("No schema in the database's search_path exists.");
    this.channel = `chat_${createHash("sha256").update(`${schema}`).digest("hex").slice(0, 16)}`;
    const { host, port } = new pg.Client(this.#config);
    this.place = `the database "${name}" at ${host}:${port}, schema "${schema}"`;
  }

  async close(): Promise<void> {
    this.endLines();
    if (!this.#pool.ending) await this.#pool.end();
  }

  query<Result = Row>(text: string, values?: Value[]): Promise<Result[]> {
    return this.borrow((sql) => sql.query<Result>(text, values));
  }

  async borrow<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result> {
    const client = await this.#pool.connect();
    let returned = false;
    let failure: Error | undefined;
    try {
      return await work({
        query: async <Found>(text: string, values?: Value[]) => {
          if (returned) throw new Error("This connection was given back. Is an await missing?");
          // After a failure PostgreSQL answers COMMIT by rolling back, and calls that a success.
          if (failure) throw failure;
          return run<Found>(client, text, values).catch((error) => {
            failure = error;
            throw error;
          });
        },
      });
    } finally {
      returned = true;
      // A connection that failed is closed, which also rolls back whatever it had begun.
      client.release(failure);
    }
  }

  /** Runs `work` while no other server runs any. Two that start at once must not both migrate. */
  alone<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.borrow(async (sql) => {
      await sql.query("SELECT pg_advisory_lock(hashtext($1))", [this.channel]);
      try {
        return await work();
      } finally {
        await sql.query("SELECT pg_advisory_unlock(hashtext($1))", [this.channel]);
      }
    });
  }

  /** Opens a connection for LISTEN. `heard` is given the text of each notification. */
  async openLine(heard: (text: string) => void): Promise<Line> {
    if (this.#pool.ending) throw new Error("The database is closed.");
    const client = new pg.Client(this.#config);
    this.#lines.add(client);
    const ended = new Promise<void>((resolve) => client.once("end", resolve));
    const close = (error: unknown): never => {
      client.connection.stream.destroy();
      throw error;
    };
    const query: Line["query"] = (text, values) => run<never>(client, text, values).catch(close);
    // A connection that only listens never writes, so it would not notice that it is dead.
    const ping = setInterval(() => query("SELECT 1").catch(() => {}), PING_MS);
    void ended.then(() => {
      clearInterval(ping);
      this.#lines.delete(client);
    });
    client.on("error", () => client.connection.stream.destroy());
    client.on("notification", ({ payload = "" }) =>
      heard(`${fromStored<Row>({ payload }).payload}`),
    );
    await client.connect().catch(close);
    return { query, ended };
  }

  endLines(): void {
    for (const client of this.#lines) client.connection.stream.destroy();
  }
}

async function prepare(client: pg.ClientBase): Promise<void> {
  // A connection that breaks emits "error", which ends the process if nobody listens. The pool
  // listens only while the connection is idle. Its next query fails, and says why.
  client.on("error", () => {});
  // pg can send these as it connects, but PgBouncer refuses such a connection.
  await client.query(
    `SET lock_timeout = ${WAIT_MS};
     SET idle_in_transaction_session_timeout = ${IDLE_IN_TRANSACTION_MS}`,
  );
}

async function run<Result>(client: pg.ClientBase, text: string, values: Value[] = []) {
  const { rows = [] } = await client.query(text, values.map(toStored));
  return rows.map((row) => fromStored<Result>(row));
}
