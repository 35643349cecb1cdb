import type { Sql } from "../../../chat/service/database.ts";

/** Gives an `sql` that keeps, in `ignored`, the text of each query that nothing has waited for. */
export function noticingAwaits(sql: Sql, ignored: Map<unknown, string>): Sql {
  class Query extends Promise<unknown> {
    // biome-ignore lint/suspicious/noThenProperty: await calls this on a subclass of Promise.
    then(...handlers) {
      ignored.delete(this);
      return super.then(...handlers);
    }
  }
  return {
    query(text, values) {
      const asked = Query.resolve(sql.query(text, values));
      ignored.set(asked, text);
      return asked as Promise<never>;
    },
  };
}
