import type { Harmless } from "../../../scripts/mutate/harmless.ts";

export default {
  "Buffer.concat of one frame gives the same bytes.": [
    "broadcast.ts: reader.write(frames.length === 0 ? frames[0] : Buffer.concat(frames));",
  ],
} satisfies Harmless;
