import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The request is still refused with 400, and the lesson leaves the words of the reply open.": [
    'helpers.ts: refuse(res, 400, `These must be text, and not blank: ${fields.join(", ")}.`);',
    "server.ts: if (problem) return refuse(res, 400, message);",
  ],
} satisfies Harmless;
