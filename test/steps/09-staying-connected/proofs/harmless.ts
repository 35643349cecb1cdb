import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "It differs only for a socket that lived five seconds to the millisecond.": [
    "backoff.ts: if (openedAt !== undefined && Date.now() - openedAt > STEADY_MS) failures = 0;",
  ],
  "Math.min takes its arguments in any order.": [
    "backoff.ts: const limit = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** failures);",
  ],
} satisfies Harmless;
