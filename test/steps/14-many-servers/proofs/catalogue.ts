import { whyNoPostgres } from "../../../../shared/checker/postgres/programs.ts";
import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { IF_EXPIRED, inThreeSteps, lockMistakes } from "./locks.ts";
import { LISTEN, NOTIFY, signalMistakes } from "./signals.ts";

const [signals, positions, locks, server] = ["signals", "positions", "locks", "server"].map(
  (name) => editsOf(`${name}.ts`),
);
const LOCK = "SELECT 1 FROM chat FOR UPDATE";
const NEXT = "SELECT nextval('positions') AS position";

export default {
  starter: "signal-not-sent",
  whyNotHere: () =>
    whyNoPostgres() && "the tests of step 14. They need PostgreSQL. For how to get it: npm test 14",
  wrong: {
    "sql-error": [signals([NOTIFY, 'await sql.query("NOTIFY $1, $2", [channel, text]);'])],
    "query-not-awaited": [
      positions([`await sql.query("${LOCK}")`, `sql.query("${LOCK}")`]),
      locks(["await sql.query<", "sql.query<"]),
    ],
    ...signalMistakes,
    "commit-order-gap": [
      positions([LOCK, "SELECT 1 FROM chat"]),
      positions([LOCK, "SELECT 1 FROM messages FOR UPDATE"]),
    ],
    "lock-outlives-commit": [
      positions([LOCK, "SELECT pg_advisory_lock(hashtext(current_schema()))"]),
      locks([
        "// It is one statement",
        'await sql.query("SELECT pg_advisory_lock(hashtext(current_schema()))"); //',
      ]),
    ],
    "position-not-rising": [positions([" AS position", ""])],
    "position-before-lock": [
      positions(
        [`await sql.query("${LOCK}");`, ""],
        ["return row", `await sql.query("${LOCK}"); return row`],
      ),
    ],
    ...lockMistakes,
    "servers-apart": [server(["inTransaction, signals)", "inTransaction)"])],
  },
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
