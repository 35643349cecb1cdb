import type { Explanations } from "./mistake.ts";
import { backoffMistakes } from "./service/backoff.ts";
import { outboxMistakes } from "./service/outbox.ts";
import { outboxLimitMistakes } from "./service/outbox-limit.ts";

export default {
  hints: [
    "Which file does the failing check use: backoff.ts or outbox.ts?",
    "Open the page, press Cut the line, and send a message. Watch the calls at /_wire.",
    "Follow the case that the check tried through your code, line by line. If you changed another file, npm run compare 9 shows how.",
  ],
  mistakes: {
    ...backoffMistakes,
    ...outboxMistakes,
    ...outboxLimitMistakes,
    "pages-share-variables": {
      why: "The checks make several backoffs and outboxes, to play several pages. Yours share a variable, so one page changed what another did.",
      hints: [
        "How many copies of your variables are there after two calls of createBackoff or createOutbox?",
        "Look for variables at the top of the file.",
        "Declare them inside createBackoff or createOutbox.",
      ],
    },
  },
} satisfies Explanations;
