import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The session lasts one millisecond longer.": [
    "sessions.ts: return session && Date.now() <= session.expiresAt ? session : undefined;",
  ],
} satisfies Harmless;
