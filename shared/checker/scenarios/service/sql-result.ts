import { fail } from "../kit.ts";

/** What a piece returned. If its SQL failed, the check ends with PostgreSQL's own words. */
export function resultOf({ result, error, unawaited }, piece: string) {
  if (error !== undefined)
    fail({ mistake: "sql-error", expected: `that ${piece} ends`, got: error });
  if (unawaited) {
    const expected = `that ${piece} awaits each query`;
    fail({ mistake: "query-not-awaited", expected, got: `Nothing waits for: ${unawaited}` });
  }
  return result;
}
