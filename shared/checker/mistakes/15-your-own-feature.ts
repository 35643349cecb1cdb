import type { Explanations } from "./mistake.ts";
import { directPageMistakes } from "./service/direct-page.ts";
import { directStoringMistakes } from "./service/direct-storing.ts";
import { directTellingMistakes } from "./service/direct-telling.ts";

export default {
  hints: [
    "Which layer is the first to be wrong: the table, the method, the notification or the page?",
    "Do what was tried by hand, and watch the frames in the inspector. The server's terminal shows each call.",
    "Compare that layer with the lesson's bookmarks, line by line. Then read the task again.",
  ],
  mistakes: { ...directStoringMistakes, ...directTellingMistakes, ...directPageMistakes },
} satisfies Explanations;
