import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "Every error that a caller can cause is an Error with a status from 400 to 499.": [
    'server.ts: if (error instanceof Error && "status" in error || Number(error.status) < 500) {',
    'server.ts: if (error instanceof Error || "status" in error && Number(error.status) < 500) {',
    'server.ts: if (error instanceof Error && "status" in error && Number(error.status) <= 500) {',
    "server.ts: without next(error);",
  ],
} satisfies Harmless;
