import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The lesson does not ask for this line in the log, and the listener goes on without it.": [
    "signals.ts: without console.error(`Could not listen to the database. ${error}`);",
  ],
} satisfies Harmless;
