import type { Explanations } from "./mistake.ts";
import { broadcastMistakes } from "./service/broadcast.ts";
import { presenceMistakes } from "./service/presence.ts";
import { roomMistakes } from "./service/rooms.ts";
import { tickMistakes } from "./service/ticks.ts";

export default {
  hints: [
    "Which of your three files does the failing check use?",
    "Read what the check tried, and do the same steps on paper with your code.",
    "Each function is small. Log what goes in and what comes out, and compare it with the task.",
  ],
  mistakes: {
    ...roomMistakes,
    ...presenceMistakes,
    ...tickMistakes,
    ...broadcastMistakes,
  },
} satisfies Explanations;
