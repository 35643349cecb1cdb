import type { Catalogue } from "../../shared/checker/mistakes/explanations.ts";
import { whyNoPostgres } from "../../shared/checker/postgres/programs.ts";
import { editsOf } from "./edits.ts";
import { IF_EXPIRED, inThreeSteps, lockMistakes } from "./service/locks.ts";
import { LISTEN, NOTIFY, signalMistakes } from "./service/signals.ts";

const [signals, positions, locks, server] = ["signals", "positions", "locks", "server"].map(
  (name) => editsOf(`${name}.ts`),
);
const LOCK = "SELECT 1 FROM chat FOR UPDATE";
const NEXT = "SELECT nextval('positions') AS position";

export default {
  starter: "signal-not-sent",
  whyNotHere: () =>
    whyNoPostgres() && "the tests of step 14. They need PostgreSQL. For how to get it: npm test 14",
  hints: [
    "What if another server runs the same code, between two of your statements?",
    "Read what was tried, in order, beside the task in the lesson.",
    "Await every query, and run it on the sql that you are given. Pass values as $1 and $2.",
  ],
  mistakes: [
    {
      id: "sql-error",
      why: "PostgreSQL refused a statement, or your code threw. The message above is its own. After a query has failed, the whole transaction is lost, even if you catch the error.",
      hints: [
        "Which word of your SQL does the message name?",
        "Compare it with the SQL in the lesson. After DO UPDATE, a column needs its table: locks.token.",
        "Put text in 'single quotes'. Give one value for each of $1 and $2, as text or a number.",
      ],
      wrong: [signals([NOTIFY, 'await sql.query("NOTIFY $1, $2", [channel, text]);'])],
    },
    {
      id: "query-not-awaited",
      why: "A query is started, and nothing waits for it. That seems to work, until the query fails. Then nobody catches the error, and the whole server stops.",
      hints: [
        "Who learns of it, if this query fails?",
        "Look at the start of the line that runs the SQL shown above.",
        "Write await before each sql.query, also when you do not need its rows.",
      ],
      wrong: [
        positions([`await sql.query("${LOCK}")`, `sql.query("${LOCK}")`]),
        locks(["await sql.query<", "sql.query<"]),
      ],
    },
    ...signalMistakes,
    {
      // https://github.com/Eventuous/eventuous/issues/222
      // https://github.com/kamu-data/kamu-cli/issues/1398
      id: "commit-order-gap",
      why: "Positions are handed out in one order, and can be committed in another. A reader that has seen the higher one never goes back for the lower.",
      hints: [
        "What should B do while A has a position and has not committed?",
        "Look at FOR UPDATE in the lesson. A lock in JavaScript would not reach the other servers.",
        "Before nextval, lock the one row of chat.",
      ],
      wrong: [
        positions([LOCK, "SELECT 1 FROM chat"]),
        positions([LOCK, "SELECT 1 FROM messages FOR UPDATE"]),
      ],
    },
    {
      // https://github.com/remind101/migrate/issues/6
      // https://github.com/npgsql/npgsql/issues/5592
      id: "lock-outlives-commit",
      why: "The lock belongs to the connection, not to the transaction. The connection goes back to the pool with it, and all others wait for ever.",
      hints: [
        "Who gives your lock back, and when?",
        "Look for pg_advisory_lock. A commit does not end that one.",
        "Lock the row of chat with FOR UPDATE, or use pg_advisory_xact_lock.",
      ],
      wrong: [
        positions([LOCK, "SELECT pg_advisory_lock(hashtext(current_schema()))"]),
        locks([
          "// It is one statement",
          'await sql.query("SELECT pg_advisory_lock(hashtext(current_schema()))"); //',
        ]),
      ],
    },
    {
      id: "position-not-rising",
      why: "A position must be a whole number, and higher than all that were committed before it.",
      hints: [
        "What does your function return?",
        "Look at the row that the query gives. Its keys are the names of the columns.",
        "Keep the starter's last two lines as they were.",
      ],
      wrong: [positions([" AS position", ""])],
    },
    {
      id: "position-before-lock",
      why: "The position is taken before the lock. Whoever gets the lock first commits first, and that may be the one with the higher position.",
      hints: [
        "A takes 7 and B takes 8. Which of them is sure to get the lock first?",
        "Look at the order of your two queries.",
        "Lock first. Call nextval when you have the lock.",
      ],
      wrong: [
        positions(
          [`await sql.query("${LOCK}");`, ""],
          ["return row", `await sql.query("${LOCK}"); return row`],
        ),
      ],
    },
    ...lockMistakes,
    {
      id: "servers-apart",
      why: "Your pieces work by themselves, but the running server does not hear what is stored.",
      hints: [
        "Have you changed server.ts?",
        "Look at whether signals is given both to sqlStorage and to runParts.",
        "Put server.ts back as it was. npm run compare 14 shows the difference.",
      ],
      wrong: [server(["inTransaction, signals)", "inTransaction)"])],
    },
  ],
  correct: {
    "the row of chat as the lock's guard, and a position that asks until it gets its turn": {
      ...locks(["// It is one statement", `await sql.query("${LOCK}"); //`]),
      ...positions([
        `await sql.query("${LOCK}");`,
        `while ((await sql.query("${LOCK} SKIP LOCKED")).length === 0);`,
      ]),
    },
    "tokens from the sequence, a fence of the whole table, and scheduler.wait": {
      ...locks(
        ["locks.token + 1", "nextval('positions') + 1"],
        [" FOR UPDATE", ""],
        ["const select =", 'await sql.query("LOCK TABLE locks");\nconst select ='],
      ),
      ...signals(
        ["{ setTimeout as sleep }", "{ scheduler }"],
        ["sleep(PAUSE_MS)", "scheduler.wait(PAUSE_MS)"],
      ),
    },
    "an advisory lock, a listener that calls itself, and a lock taken in two statements": {
      ...positions([LOCK, "SELECT pg_advisory_xact_lock(hashtext(current_schema()))"]),
      ...signals(
        ["while (!isStopping())", "if (!isStopping())"],
        [LISTEN, 'catchUp(); await line.query(`listen "${channel}";`);'],
        ["await sleep(PAUSE_MS);", "setTimeout(() => keepListening(tools), 2 * PAUSE_MS);"],
      ),
      ...locks(
        [
          "const rows = await sql.query<",
          `await sql.query("INSERT INTO locks VALUES ($1, 40, '2000-01-01') ON CONFLICT DO NOTHING", [name]);
          const rows = await sql.query<`,
        ],
        [IF_EXPIRED, "WHERE locks.expires_at < clock_timestamp()"],
        ["$2 FOR UPDATE", "$2 AND expires_at > now() FOR SHARE"],
      ),
    },
    "a locked table, the highest position plus one, and a lock that is looked at FOR UPDATE": {
      ...inThreeSteps("FOR UPDATE"),
      ...positions(
        [LOCK, "LOCK TABLE changes IN EXCLUSIVE MODE"],
        [
          'await sql.query("LOCK TABLE changes IN EXCLUSIVE MODE")',
          'await Promise.all([sql.query("LOCK TABLE changes IN EXCLUSIVE MODE").then(() => {})])',
        ],
        [NEXT, "SELECT coalesce(max(position), 0) + 1 AS position FROM changes"],
      ),
    },
  },
} satisfies Catalogue;
