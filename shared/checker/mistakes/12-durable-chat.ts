import type { Explanations } from "./mistake.ts";
import { migrationMistakes } from "./service/migrations.ts";
import { partMistakes } from "./service/parts.ts";
import { transactionMistakes } from "./service/transactions.ts";

export default {
  hints: [
    "If the power went off at this line, what would be on the disk, and who would have been told?",
    "Read the failure's list of what happened, in order, beside the task in the lesson.",
    "Await every query, start and stop. Tell others only after the commit, and undo in a catch.",
  ],
  mistakes: {
    ...transactionMistakes,
    ...migrationMistakes,
    ...partMistakes,
    "forgotten-on-restart": {
      why: "Your pieces work by themselves, but the server does not find its data again.",
      hints: [
        "Which file does the server open, and is it the same each time?",
        "Compare server.ts and on-server.ts with the solution's: npm run compare 12",
        "Open databaseFile(import.meta.url), and give the service the SqlMessageStore.",
      ],
    },
  },
} satisfies Explanations;
