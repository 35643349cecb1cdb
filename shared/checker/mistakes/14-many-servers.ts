import type { Explanations } from "./mistake.ts";
import { lockMistakes } from "./service/locks.ts";
import { signalMistakes } from "./service/signals.ts";

export default {
  hints: [
    "What if another server runs the same code, between two of your statements?",
    "Read what was tried, in order, beside the task in the lesson.",
    "Await every query, and run it on the sql that you are given. Pass values as $1 and $2.",
  ],
  mistakes: {
    "sql-error": {
      why: "PostgreSQL refused a statement, or your code threw. The message above is its own. After a query has failed, the whole transaction is lost, even if you catch the error.",
      hints: [
        "Which word of your SQL does the message name?",
        "Compare it with the SQL in the lesson. After DO UPDATE, a column needs its table: locks.token.",
        "Put text in 'single quotes'. Give one value for each of $1 and $2, as text or a number.",
      ],
    },
    "query-not-awaited": {
      why: "A query is started, and nothing waits for it. That seems to work, until the query fails. Then nobody catches the error, and the whole server stops.",
      hints: [
        "Who learns of it, if this query fails?",
        "Look at the start of the line that runs the SQL shown above.",
        "Write await before each sql.query, also when you do not need its rows.",
      ],
    },
    ...signalMistakes,
    // https://github.com/Eventuous/eventuous/issues/222
    // https://github.com/kamu-data/kamu-cli/issues/1398
    "commit-order-gap": {
      why: "Positions are handed out in one order, and can be committed in another. A reader that has seen the higher one never goes back for the lower.",
      hints: [
        "What should B do while A has a position and has not committed?",
        "Look at FOR UPDATE in the lesson. A lock in JavaScript would not reach the other servers.",
        "Before nextval, lock the one row of chat.",
      ],
    },
    // https://github.com/remind101/migrate/issues/6
    // https://github.com/npgsql/npgsql/issues/5592
    "lock-outlives-commit": {
      why: "The lock belongs to the connection, not to the transaction. The connection goes back to the pool with it, and all others wait for ever.",
      hints: [
        "Who gives your lock back, and when?",
        "Look for pg_advisory_lock. A commit does not end that one.",
        "Lock the row of chat with FOR UPDATE, or use pg_advisory_xact_lock.",
      ],
    },
    "position-not-rising": {
      why: "A position must be a whole number, and higher than all that were committed before it.",
      hints: [
        "What does your function return?",
        "Look at the row that the query gives. Its keys are the names of the columns.",
        "Keep the starter's last two lines as they were.",
      ],
    },
    "position-before-lock": {
      why: "The position is taken before the lock. Whoever gets the lock first commits first, and that may be the one with the higher position.",
      hints: [
        "A takes 7 and B takes 8. Which of them is sure to get the lock first?",
        "Look at the order of your two queries.",
        "Lock first. Call nextval when you have the lock.",
      ],
    },
    ...lockMistakes,
    "servers-apart": {
      why: "Your pieces work by themselves, but the running server does not hear what is stored.",
      hints: [
        "Have you changed server.ts?",
        "Look at whether signals is given both to sqlStorage and to runParts.",
        "Put server.ts back as it was. npm run compare 14 shows the difference.",
      ],
    },
  },
} satisfies Explanations;
