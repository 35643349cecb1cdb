// A server that calls step 12's pieces by themselves, and tells what they did.
import { inspect } from "node:util";
import { migrate } from "learner/migrate.ts";
import { startParts } from "learner/parts.ts";
import { inTransaction } from "learner/transaction.ts";
import type { Database, Sql } from "../../../chat/service/database.ts";
import { readVersion } from "../../../chat/service/schema.ts";
import { Sqlite } from "../../../chat/service/sqlite.ts";
import { printedDuring } from "./printed.ts";
import { aMoment, ending, forgiveUnawaited, serveTrials } from "./trial-server.ts";
import { noticingAwaits } from "./unawaited.ts";

const FULL = new Error("the disk is full");

/** A real database that is slow, tells `log` of each statement, and fails on those that match. */
function watchedDatabase(log: string[], fails: (text: string) => boolean) {
  const real = new Sqlite(":memory:");
  real.open();
  const [ignored, running] = [new Map<unknown, string>(), new Set<{ text: string }>()];
  /** `overtaken` is a statement that had not ended when a COMMIT began. */
  const state: { borrowed: number; overtaken?: string; refused?: string } = { borrowed: 0 };

  const watched = (sql: Sql): Sql => ({
    async query(text, values) {
      if (typeof text !== "string" || !/\w/.test(text)) {
        state.refused ??= inspect(text);
        throw new Error("sql.query takes the text of one statement.");
      }
      const word = /\w+/.exec(text)[0].toUpperCase().replace(/^END$/, "COMMIT");
      if (word === "COMMIT") {
        log.push("COMMIT begins");
        state.overtaken ??= [...running][0]?.text;
      }
      const statement = { text };
      running.add(statement);
      await aMoment();
      running.delete(statement);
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
  const borrow: Database["borrow"] = (work) => {
    state.borrowed++;
    const lent = real.borrow((sql) => work(noticingAwaits(watched(sql), ignored)));
    return lent.finally(() => state.borrowed--);
  };
  const query: Sql["query"] = (text, values) => borrow((sql) => sql.query(text, values));
  const database: Database = { borrow, query };

  /** What the caller has begun and not waited for, if anything. */
  function unawaited(): string | undefined {
    const text = [...ignored.values()][0] ?? state.overtaken ?? [...running][0]?.text;
    return text ?? (state.borrowed > 0 ? "a borrowed connection" : undefined);
  }
  /** Ends a transaction that was left open, as a crash would. Says whether there was one. */
  const wasLeftOpen = async () => !(await ending(() => real.query("ROLLBACK"))).error;
  return { real, database, state, unawaited, wasLeftOpen };
}

/** How a call ended, and whether its error is `own`. */
async function endingWith(own: unknown, begin: () => unknown) {
  const call = (async () => begin())();
  const thrown = await call.then(
    () => undefined,
    (error) => error,
  );
  return {
    ...(await ending(() => call)),
    isSameError: thrown === own,
    hasItAsCause: thrown?.cause === own,
  };
}

forgiveUnawaited();
serveTrials({
  /** Each of `writes` is one transaction of two inserts. They begin at once, or else `inTurn`. */
  async transactions({ writes, failOn, inTurn }) {
    const log = [];
    const fails = (text) => text.trim().toUpperCase().startsWith(failOn);
    const { real, database, state, wasLeftOpen } = watchedDatabase(log, fails);
    await real.query("CREATE TABLE notes (note TEXT)");
    const calls = { good: 0, bad: 0 };

    async function write({ name, trouble, returns }) {
      const owner = writes.length > 1 ? `${name}'s ` : "";
      async function work(sql, afterCommit) {
        const isGood = typeof sql?.query === "function" && typeof afterCommit === "function";
        calls[isGood ? "good" : "bad"]++;
        if (!isGood) return undefined;
        await sql.query("INSERT INTO notes VALUES ($1)", [name]);
        for (const n of [1, 2, 3]) afterCommit(() => void log.push(`${owner}action ${n}`));
        if (trouble === "rolls back by itself") await sql.query("ROLLBACK");
        if (trouble) throw FULL;
        await sql.query("INSERT INTO notes VALUES ($1)", [name]);
        return returns;
      }
      const ended = await endingWith(FULL, () => inTransaction(database, work));
      log.push(ended.error === undefined ? "it returns" : "it throws");
      return { ...ended, result: inspect(ended.result) };
    }
    const endings = inTurn ? [] : await Promise.all(writes.map(write));
    for (const each of inTurn ? writes : []) endings.push(await write(each));

    for (let i = 0; i < 5; i++) await aMoment();
    const leftOpen = await wasLeftOpen();
    const saved = (await real.query("SELECT note FROM notes")).map(({ note }) => note);
    return { log, endings, leftOpen, saved, calls, ...state };
  },

  /** Each of `starts` calls migrate on the same database. */
  async migrations({ starts }) {
    let failOn: string | undefined;
    const log = [];
    const watched = watchedDatabase(log, (text) => Boolean(failOn) && text.includes(failOn));
    const { real, database, state } = watched;
    const results = [];
    for (const start of starts) {
      failOn = start.failOn;
      let missingItem: string | undefined;
      const migrations = new Proxy(start.migrations, {
        get(list, key) {
          if (typeof key === "string" && /^-?\d+$/.test(key) && !(key in list)) missingItem = key;
          return list[key];
        },
      });
      const { error } = await ending(() => migrate(database, migrations)).catch((slip) => {
        if (!missingItem || !/undefined|not iterable/.test(slip.message)) throw slip;
        return { error: `It asks for migrations[${missingItem}].` };
      });
      const unawaited = watched.unawaited();
      const leftOpen = await watched.wasLeftOpen();
      const made = await real.query(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name <> 'schema_version'",
      );
      results.push({
        error,
        stored: { tables: made.map(({ name }) => name), version: await readVersion(real) },
        hasSqlFailed: log.splice(0).some((entry) => entry.includes("fails")),
        refused: state.refused,
        unawaited,
        leftOpen,
      });
    }
    return results;
  },

  /** Starts the parts, and calls stop twice: `together`, or one call after the other. */
  async parts({ parts, together }) {
    const log = [];
    const errors = Object.fromEntries(
      parts.map(({ name }) => [name, new Error(`${name} is broken`)]),
    );
    function action({ name, fails, sync }, verb: string, done: string) {
      function end() {
        log.push(fails === verb ? `${name} fails` : `${name} ${done}`);
        if (fails === verb) throw errors[name];
      }
      return () => {
        log.push(`${name} ${verb}s`);
        return sync ? end() : aMoment().then(end);
      };
    }
    const made = parts.map((part) => ({
      name: part.name,
      ...(part.needs && { needs: [...part.needs] }),
      start: action(part, "start", "is up"),
      ...(!part.bare && {
        check: () => [...(part.problems ?? [])],
        stop: action(part, "stop", "is down"),
      }),
    }));

    const broken = parts.find(({ fails }) => fails === "start");
    const { result: stop, ...ended } = await endingWith(errors[broken?.name], () =>
      startParts(made),
    );
    const started = log.splice(0);
    if (typeof stop !== "function") return { ...ended, started };

    const seen = { ...ended, started, hasStop: true };
    const printed = await printedDuring(async () => {
      const [{ error }] = await Promise.all([ending(stop), together && ending(stop)]);
      Object.assign(seen, { stopError: error, stopped: log.splice(0) });
    });
    await ending(stop);
    return { ...seen, printed, again: log };
  },
});
