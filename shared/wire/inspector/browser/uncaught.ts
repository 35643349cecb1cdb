import type { PageError } from "../protocol.ts";

/** A timer that throws would report without end. */
const MOST_ERRORS = 20;

/** Calls `report` once for each different error that the page throws, or rejects with, uncaught. */
export function onUncaught(report: (error: Pick<PageError, "message" | "stack">) => void): void {
  const seen = new Set<string>();
  function note(thrown: unknown, where = ""): void {
    const { name, message, stack = "" } = Object(thrown);
    const error = {
      message: (typeof message === "string" ? `${name}: ${message}` : String(thrown)).slice(
        0,
        1000,
      ),
      stack: `${String(stack).slice(-8000)}\n${where.slice(-1000)}`,
    };
    const key = JSON.stringify(error);
    if (seen.has(key) || seen.size >= MOST_ERRORS) return;
    seen.add(key);
    report(error);
  }
  // A syntax error has no stack, and nor has a thrown text. The event still knows their line.
  addEventListener("error", ({ error, filename, lineno, colno }) => {
    if (filename?.startsWith(location.origin)) note(error, `${filename}:${lineno}:${colno}`);
  });
  addEventListener("unhandledrejection", ({ reason }) => note(reason));
}
