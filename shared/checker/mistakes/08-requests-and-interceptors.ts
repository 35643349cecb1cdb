import type { Explanations } from "./mistake.ts";
import { chainMistakes } from "./service/chain.ts";
import { endingMistakes } from "./service/endings.ts";
import { requestMistakes } from "./service/requests.ts";

export default {
  hints: [
    "Which file does the failing check use: chain.ts or requests.ts?",
    "Read what the check tried. Then follow that one case through your code, line by line.",
    "Both files run in the server and in the browser, so they can use only what both have. If you changed another file, npm run compare 8 shows how.",
  ],
  mistakes: {
    ...chainMistakes,
    ...requestMistakes,
    ...endingMistakes,
  },
} satisfies Explanations;
