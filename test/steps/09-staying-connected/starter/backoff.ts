// This file runs in the browser.
import {
  type Backoff,
  FIRST_WAIT_MS,
  LONGEST_WAIT_MS,
  STEADY_MS,
} from "../../shared/chat/client/staying-connected.ts";

/** Decides how long the page waits before it connects again. */
export function createBackoff(): Backoff {
  function opened(): void {
    // TODO 3: Remember when. A connection that lasts STEADY_MS makes the waits short again.
  }

  function closed(): number {
    // TODO 1: This is step 3's fixed wait. Give a limit that doubles each time, up to a cap.
    // TODO 2: Add jitter: choose the wait by chance, from half the limit to the limit.
    return 2000;
  }

  return { opened, closed };
}
