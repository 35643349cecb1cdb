// The learner's whole server, with a disk that can be full, and routes that show a check what the
// chat keeps to itself.
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import type { Sql, Value } from "../../../../shared/chat/service/database.ts";
import { Service } from "../../../../shared/chat/service/service.ts";
import { Sqlite } from "../../../../shared/chat/service/sqlite.ts";
import { ERROR_PATH, FILL_DISK_PATH, TABLES_PATH } from "./watching.ts";

const { borrow } = Sqlite.prototype;
const { listen } = Service.prototype;
const { from } = CallError;
let database: Sqlite;
let lastError: unknown;
let isFull = false;

function onSmallDisk(sql: Sql): Sql {
  return {
    query<Row>(text: string, values?: Value[]): Promise<Row[]> {
      if (isFull && text === "COMMIT") {
        isFull = false;
        return Promise.reject(new Error("The disk is full."));
      }
      return sql.query<Row>(text, values).catch((error) => {
        // SQLite names only a word or a sign, and a migration's line is in no stack trace.
        error.message += `, in: ${text.replace(/\s+/g, " ")}`;
        throw error;
      });
    },
  };
}

Sqlite.prototype.borrow = async function <Result>(work: (sql: Sql) => Promise<Result>) {
  const isFirst = database !== this;
  database = this;
  try {
    return (await borrow.call(this, async (sql) => {
      // Waiting for the disk guards against a power cut. A commit outlives a kill without it.
      if (isFirst) await sql.query("PRAGMA synchronous = OFF");
      return work(onSmallDisk(sql));
    })) as Result;
  } catch (error) {
    if (!(error instanceof CallError)) lastError = error;
    throw error;
  }
};

CallError.from = (thrown) => {
  if (!(thrown instanceof CallError)) lastError = thrown;
  return from(thrown);
};

Service.prototype.listen = function (port) {
  this.app.get(TABLES_PATH, async (_req, res) => {
    const rows = await database.query("SELECT name FROM sqlite_master WHERE type = 'table'");
    res.json(rows.map(({ name }) => name));
  });
  this.app.get(FILL_DISK_PATH, (_req, res) => {
    isFull = true;
    res.end();
  });
  // Thrown in a route, it reaches the check with the learner's line.
  this.app.get(ERROR_PATH, (_req, res) => {
    if (lastError) throw lastError;
    res.end();
  });
  return listen.call(this, port);
};

await import("#learner/15-your-own-feature/server.ts");
