import { inspect } from "node:util";
import type { Database, Sql, Value } from "../../../../shared/chat/service/database.ts";
import { Sqlite } from "../../../../shared/chat/service/sqlite.ts";
import {
  aMoment,
  ending,
  noticingAwaits,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

export const FULL = new Error("the disk is full");

/** A real database that is slow, tells `log` of each statement, and fails on those that match. */
export function watchedDatabase(log: string[], fails: (text: string) => boolean) {
  const real = new Sqlite(":memory:");
  real.open();
  const [ignored, running] = [new Map<unknown, string>(), new Set<{ text: string }>()];
  /** `overtaken` is a statement that had not ended when a COMMIT began. */
  const state: { borrowed: number; overtaken?: string; refused?: string } = { borrowed: 0 };

  const watched = (sql: Sql): Sql => ({
    async query<Result>(text: string, values?: Value[]): Promise<Result[]> {
      const first = typeof text === "string" && /\w+/.exec(text);
      if (!first) {
        state.refused ??= inspect(text);
        throw new Error("sql.query takes the text of one statement.");
      }
      const word = first[0].toUpperCase().replace(/^END$/, "COMMIT");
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
      const rows = await sql.query<Result>(text, values).catch((error: Error) => {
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
