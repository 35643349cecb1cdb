import { blame, fail } from "../../../../shared/checker/scenarios/kit.ts";
import type { Ending } from "./connections.ts";

/** What a piece returned. If its SQL failed, the check ends with PostgreSQL's own words. */
export function resultOf({ result, error, unawaited }: Ending, piece: string): unknown {
  if (error !== undefined) fail(blame("sql-error", `that ${piece} ends`, error));
  if (unawaited) {
    const expected = `that ${piece} awaits each query`;
    fail({ mistake: "query-not-awaited", expected, got: `Nothing waits for: ${unawaited}` });
  }
  return result;
}
