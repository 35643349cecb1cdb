import type { Database, Work } from "../../shared/chat/service/database.ts";

export async function inTransaction<Result>(
  database: Database,
  work: Work<Result>,
): Promise<Result> {
  return database.borrow(async (sql) => {
    // TODO 1: put the work in a transaction. As it is, each statement is saved by itself, so a
    // crash between two of them leaves half a message.
    // TODO 2: if anything fails, undo the work, and let the caller know why.

    // TODO 3: this runs each action at once. Nobody may hear of a change that could still be undone.
    return work(sql, (action) => action());
  });
}
