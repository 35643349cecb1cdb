// A server that calls step 12's pieces by themselves, and tells what they did.
import { migrate } from "learner/migrate.ts";
import { startParts } from "learner/parts.ts";
import { inTransaction } from "learner/transaction.ts";
import type { Database, Sql } from "../../../shared/chat/service/database.ts";
import { readVersion } from "../../../shared/chat/service/schema.ts";
import { Sqlite } from "../../../shared/chat/service/sqlite.ts";
import { aMoment, ending, forgiveUnawaited, serveTrials } from "./trial-server.ts";

const FULL = new Error("the disk is full");

/** A real database that is slow, tells `log` of each statement, and fails on those that match. */
function watchedDatabase(log: string[], fails: (text: string) => boolean = () => false) {
  const real = new Sqlite(":memory:");
  real.open();
  const watched = (sql: Sql): Sql => ({
    async query(text, values) {
      const word = /\w+/.exec(text)[0].toUpperCase().replace(/^END$/, "COMMIT");
      if (word === "COMMIT") log.push("COMMIT begins");
      await aMoment();
      if (fails(word === "COMMIT" ? word : text)) {
        log.push(`${word} fails`);
        throw FULL;
      }
      const rows = await sql.query(text, values).catch((error) => {
        log.push(`${word} fails (${error.message})`);
        throw error;
      });
      log.push(word === "COMMIT" ? "COMMIT ends" : word);
      return rows;
    },
  });
  const database: Database = {
    borrow: (work) => real.borrow((sql) => work(watched(sql))),
    query: (text, values) => database.borrow((sql) => sql.query(text, values)),
  };
  /** Ends a transaction that was left open, as a crash would. Says whether there was one. */
  const wasLeftOpen = async () => !(await ending(() => real.query("ROLLBACK"))).error;
  return { real, database, wasLeftOpen };
}

forgiveUnawaited();
serveTrials({
  /** Each of `writes` is one transaction of two inserts, and all begin at once. */
  async transactions({ writes, failOn }) {
    const log = [];
    const fails = (text) => text.trim().toUpperCase().startsWith(failOn);
    const { real, database, wasLeftOpen } = watchedDatabase(log, fails);
    await real.query("CREATE TABLE notes (note TEXT)");

    const work = (name, trouble) => async (sql, afterCommit) => {
      await sql.query("INSERT INTO notes VALUES ($1)", [name]);
      afterCommit(() => log.push("action 1"));
      afterCommit(() => log.push("action 2"));
      if (trouble === "rolls back by itself") await sql.query("ROLLBACK");
      if (trouble) throw FULL;
      await sql.query("INSERT INTO notes VALUES ($1)", [name]);
      return name;
    };
    const endings = await Promise.all(
      writes.map(async ({ name, trouble }) => {
        const call = (async () => inTransaction(database, work(name, trouble)))();
        const ended = await ending(() => call);
        log.push(ended.error ? "it throws" : "it returns");
        return { ...ended, isSameError: (await call.catch((error) => error)) === FULL };
      }),
    );
    for (let i = 0; i < 5; i++) await aMoment();
    const leftOpen = await wasLeftOpen();
    const saved = (await real.query("SELECT note FROM notes")).map(({ note }) => note);
    return { log, endings, leftOpen, saved };
  },

  /** Each of `starts` calls migrate on the same database. */
  async migrations({ starts }) {
    let failOn: string | undefined;
    const { real, database, wasLeftOpen } = watchedDatabase([], (text) => text.includes(failOn));
    const results = [];
    for (const start of starts) {
      failOn = start.failOn;
      const { error } = await ending(() => migrate(database, start.migrations));
      await wasLeftOpen();
      const made = await real.query(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name <> 'schema_version'",
      );
      results.push({
        error,
        tables: made.map(({ name }) => name),
        version: await readVersion(real),
      });
    }
    return results;
  },

  async parts({ parts, stops = 0, together = false }) {
    const log = [];
    const slowly = (name, verb, done, fails) => async () => {
      log.push(`${name} ${verb}`);
      await aMoment();
      log.push(fails ? `${name} fails` : `${name} ${done}`);
      if (fails) throw new Error(`${name} is broken`);
    };
    const atOnce = (name) => () => {
      log.push(`${name} stops`, `${name} fails`);
      throw new Error(`${name} is broken`);
    };
    const made = parts.map(({ name, needs, problems = [], fails, bare }) => ({
      name,
      ...(needs && { needs }),
      start: slowly(name, "starts", "is up", fails === "start"),
      ...(!bare && {
        check: () => [...problems],
        stop:
          fails === "stop at once"
            ? atOnce(name)
            : slowly(name, "stops", "is down", fails === "stop"),
      }),
    }));
    const { result: stop, error } = await ending(() => startParts(made));
    const started = log.splice(0);
    if (typeof stop !== "function") return { started, error, stopped: [], noStop: !error };
    if (together) await Promise.all([ending(stop), ending(stop)]);
    for (let i = 0; i < stops; i++) await ending(stop);
    return { started, error, stopped: log };
  },
});
