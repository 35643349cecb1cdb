// A server that calls step 12's pieces by themselves, and tells what they did.
import { inspect } from "node:util";
import { migrate } from "#learner/12-durable-chat/migrate.ts";
import { startParts } from "#learner/12-durable-chat/parts.ts";
import { inTransaction } from "#learner/12-durable-chat/transaction.ts";
import type { Work } from "../../../../shared/chat/service/database.ts";
import { type Migration, readVersion } from "../../../../shared/chat/service/schema.ts";
import { printedDuring } from "../../../../shared/checker/scenarios/trials/printed.ts";
import {
  aMoment,
  ending,
  forgiveUnawaited,
  serveTrials,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";
import { FULL, watchedDatabase } from "./watched-database.ts";

export interface Transactions {
  /** Each is one transaction of two inserts. They begin at once, or else `inTurn`. */
  writes: { name: string; trouble?: "throws" | "rolls back by itself"; returns?: unknown }[];
  inTurn?: boolean;
  failOn?: "BEGIN" | "COMMIT";
}

/** One call of migrate. The disk is full for a statement that holds `failOn`. */
export interface Start {
  migrations: Migration[];
  failOn?: string;
}

export interface PartPlan {
  name: string;
  needs?: string[];
  problems?: string[];
  fails?: "start" | "stop";
  sync?: boolean;
  /** It has no check and no stop. */
  bare?: boolean;
}

/** How a call ended, and whether its error is `own`. */
async function endingWith<T>(own: unknown, begin: () => Promise<T>) {
  const call = (async () => begin())();
  const thrown = await call.then(
    () => undefined,
    (error: unknown) => error,
  );
  return {
    ...(await ending(() => call)),
    isSameError: thrown === own,
    hasItAsCause: Object(thrown).cause === own,
  };
}

const trials = {
  async transactions({ writes, failOn, inTurn }: Transactions) {
    const log: string[] = [];
    const fails = (text: string) => !!failOn && text.trim().toUpperCase().startsWith(failOn);
    const { real, database, state, wasLeftOpen } = watchedDatabase(log, fails);
    await real.query("CREATE TABLE notes (note TEXT)");
    const calls = { good: 0, bad: 0 };

    async function write({ name, trouble, returns }: Transactions["writes"][number]) {
      const owner = writes.length > 1 ? `${name}'s ` : "";
      const work: Work<unknown> = async (sql, afterCommit) => {
        const isGood = typeof sql?.query === "function" && typeof afterCommit === "function";
        calls[isGood ? "good" : "bad"]++;
        if (!isGood) return undefined;
        await sql.query("INSERT INTO notes VALUES ($1)", [name]);
        for (const n of [1, 2, 3]) afterCommit(() => void log.push(`${owner}action ${n}`));
        if (trouble === "rolls back by itself") await sql.query("ROLLBACK");
        if (trouble) throw FULL;
        await sql.query("INSERT INTO notes VALUES ($1)", [name]);
        return returns;
      };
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
  async migrations({ starts }: { starts: Start[] }) {
    let failOn: string | undefined;
    const log: string[] = [];
    const watched = watchedDatabase(log, (text) => !!failOn && text.includes(failOn));
    const { real, database, state } = watched;
    const results = [];
    for (const start of starts) {
      failOn = start.failOn;
      let missingItem: string | undefined;
      const migrations = new Proxy(start.migrations, {
        get(list, key) {
          if (typeof key === "string" && /^-?\d+$/.test(key) && !(key in list)) missingItem = key;
          return Reflect.get(list, key);
        },
      });
      const { error } = await ending(() => migrate(database, migrations)).catch((slip: Error) => {
        if (!missingItem || !/undefined|not iterable/.test(slip.message)) throw slip;
        return { error: `It asks for migrations[${missingItem}].` };
      });
      const unawaited = watched.unawaited();
      const leftOpen = await watched.wasLeftOpen();
      const made = await real.query<{ name: string }>(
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
  async parts({ parts, together }: { parts: PartPlan[]; together: boolean }) {
    const log: string[] = [];
    const errors = Object.fromEntries(
      parts.map(({ name }) => [name, new Error(`${name} is broken`)]),
    );
    function action({ name, fails, sync }: PartPlan, verb: string, done: string) {
      function end(): void {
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
    const { result: stop, ...ended } = await endingWith(broken && errors[broken.name], () =>
      startParts(made),
    );
    const started = log.splice(0);
    const hasStop = typeof stop === "function";
    const first: { stopError?: string; stopped: string[]; printed: string[] } = {
      stopped: [],
      printed: [],
    };
    if (hasStop) {
      first.printed = await printedDuring(async () => {
        const [{ error }] = await Promise.all([ending(stop), together && ending(stop)]);
        [first.stopError, first.stopped] = [error, log.splice(0)];
      });
      await ending(stop);
    }
    return { ...ended, started, hasStop, ...first, again: log };
  },
};

export type DurableTrials = typeof trials;
forgiveUnawaited();
serveTrials(trials);
