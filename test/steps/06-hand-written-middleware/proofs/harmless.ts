import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The lesson does not fix the limit, so the checks cannot know which byte is its last.": [
    "server.ts: let size = 1;",
    "server.ts: if (size < MAX_BODY_BYTES) chunks.push(chunk);",
    "server.ts: if (size >= MAX_BODY_BYTES) return;",
  ],
  "A function that returns nothing gives undefined too.": ["server.ts: void (undefined);"],
} satisfies Harmless;
