import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The lesson leaves the words of this error open.": [
    "migrate.ts: `The database is at version ${found}, and this program knows only ${migrations.length}. ` -",
  ],
} satisfies Harmless;
