import { Cannot } from "../../checker/cannot.ts";
import { harmless, wrap } from "../../terminal/text.ts";

/** Whatever went wrong, the next save gets a new try. */
export function explain(error: unknown): string {
  return error instanceof Cannot
    ? wrap(harmless(error.message))
    : `${Object(error).stack ?? error}`;
}
