import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "A job with no handler still fails, and the lesson leaves the words of its reason open.": [
    "worker.ts: without if (!handler) throw new Error(`There is no handler for ${job.kind}.`);",
    "worker.ts: if (!handler) throw new Error(`There is no handler for ${job.id}.`);",
  ],
} satisfies Harmless;
