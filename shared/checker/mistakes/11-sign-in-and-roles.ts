import type { Explanations } from "./mistake.ts";
import { guardMistakes } from "./service/guard.ts";
import { passwordMistakes } from "./service/passwords.ts";
import { ruleMistakes } from "./service/rules.ts";
import { sessionMistakes } from "./service/sessions.ts";

export default {
  hints: [
    "Which of your three files does the failing check use?",
    "Run the step, do the same on the page, and read the server's line for each call.",
    "A rule gives a sentence to refuse, and undefined to agree. Look for one that gives true or false.",
  ],
  mistakes: {
    ...passwordMistakes,
    ...sessionMistakes,
    ...guardMistakes,
    ...ruleMistakes,
  },
} satisfies Explanations;
