import { CallError } from "../calls/call-error.ts";
import type { Database, InTransaction, Row, Sql, Value } from "./database.ts";
import { sharedTransaction } from "./shared-transaction.ts";
import { localSignals, type Signals, type Topic } from "./signals.ts";

/** Wakes a topic's listeners, if the transaction commits. */
export type Signal = (topic: Topic, about?: string) => Promise<void>;

/** All that a store uses of a database. A failure is logged, and becomes an error fit for a page. */
export interface Storage {
  read<Result = Row>(text: string, values?: Value[]): Promise<Result[]>;
  /** Runs `work` in one transaction, and settles after its commit. */
  write<Result>(work: (sql: Sql, signal: Signal) => Promise<Result>): Promise<Result>;
  /**
   * For use inside `write`. Each `read` and `write` that `action` makes is part of that transaction.
   * If one of them fails, this rejects, even if `action` caught the error.
   */
  share(action: () => Promise<unknown>, sql: Sql, signal: Signal): Promise<void>;
  /** For use inside a `write` that removes someone's text, so that no old copy of it is left. */
  wipeDeleted(): void;
  listen: Signals["listen"];
}

export function sqlStorage(
  database: Database,
  inTransaction: InTransaction,
  signals: Signals = localSignals(),
): Storage {
  const shared = sharedTransaction<[Sql, Signal]>();
  return {
    read<Result>(text: string, values?: Value[]) {
      const read = (sql: Sql) => sql.query<Result>(text, values).catch(couldNot("read"));
      return shared.join(read) ?? read(database);
    },
    write: (work) =>
      shared.join((sql, signal) => work(sql, signal).catch(couldNot("save"))) ??
      inTransaction(database, (sql, afterCommit) =>
        work(sql, async (topic, about = "") => {
          await signals.send(topic, about, sql, afterCommit);
        }),
      ).catch(couldNot("save")),
    share: shared.share,
    wipeDeleted: () => database.wipeDeleted?.(),
    listen: (topic, wake) => signals.listen(topic, wake),
  };
}

function couldNot(verb: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof CallError) throw error;
    console.error(`Could not ${verb}. ${error}`);
    throw new CallError("unavailable", `The server could not ${verb} that. Try again later.`);
  };
}
