import type { Database, Work } from "../../shared/chat/service/database.ts";

export async function inTransaction<Result>(
  database: Database,
  work: Work<Result>,
): Promise<Result> {
  return database.borrow(async (sql) => {
    // TODO 1 and 2: make the work all or nothing. As it is, each statement is saved by itself, so an
    // error or a crash between two of them leaves half a message.

    // TODO 3: this runs each action at once. Nobody may hear of a change that could still be undone.
    return work(sql, (action) => action());
  });
}
