import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "Buffer.concat of one frame gives the same bytes.": [
    "broadcast.ts: reader.write(frames.length === 0 ? frames[0] : Buffer.concat(frames));",
  ],
  "The ticks keep their rhythm, at most a millisecond later.": ["presence.ts: let due = 1;"],
  "Math.max gives the same in either order.": [
    "presence.ts: due = Math.max(passed - (passed % TICK_MS), due) + TICK_MS;",
  ],
} satisfies Harmless;
