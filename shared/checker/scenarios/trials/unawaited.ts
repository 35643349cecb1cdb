import type { Sql, Value } from "../../../chat/service/database.ts";

/** Gives an `sql` that keeps, in `ignored`, the text of each query that nothing has waited for. */
export function noticingAwaits(sql: Sql, ignored: Map<unknown, string>): Sql {
  return {
    query<Result>(text: string, values?: Value[]): Promise<Result[]> {
      const asked = sql.query<Result>(text, values);
      ignored.set(asked, text);
      // `await` does not call a promise's `then`, but both of them read its constructor.
      function get(): PromiseConstructor {
        ignored.delete(asked);
        return Promise;
      }
      return Object.defineProperty(asked, "constructor", { get });
    },
  };
}
