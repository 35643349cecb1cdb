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
  mistakes: {
    ...directStoringMistakes,
    ...directTellingMistakes,
    ...directPageMistakes,
    "crashes-on-request": {
      why: "An error ended the whole server, for every user. The service catches an error in a method, but not one in a promise that nobody awaits.",
      hints: [
        "Does each storage.read and storage.write have an await or a return in front?",
        "Look at the method that was called last, and at each function that it calls.",
        "Await every promise. Its error then becomes the call's reply.",
      ],
    },
  },
} satisfies Explanations;
