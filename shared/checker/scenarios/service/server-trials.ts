// A server that calls step 14's pieces by themselves, on several connections to one database.

import { releaseLock, stillHolds, takeLock } from "learner/locks.ts";
import { nextPosition } from "learner/positions.ts";
import { keepListening, notify } from "learner/signals.ts";
import type { Line } from "../../../chat/service/postgres.ts";
import { STEP_14_MIGRATIONS } from "../../../chat/service/postgres-parts.ts";
import { begin, database, interrupted, once, race } from "./connections.ts";
import { listenOn } from "./pretend-lines.ts";
import { forgiveUnawaited, serveTrials } from "./trial-server.ts";

/** Making all the tables would take longer than a check. No message is there, as in a new chat. */
const TABLES = STEP_14_MIGRATIONS.flat()
  .filter((each) => /EXISTS (chat|messages|changes) |TABLE locks|CREATE SEQUENCE/.test(each))
  .map((each) => each.replace("REFERENCES messages (id)", ""));

let prepared: Promise<unknown> | undefined;

/** The checks share their tables, and each finds no locks in them. */
function prepare(): Promise<unknown> {
  prepared ??= database.query(`DO $$ BEGIN
    IF to_regclass('locks') IS NULL THEN
      ${TABLES.join(";")};
      INSERT INTO chat VALUES (1, 'chat', 0);
    END IF;
    DELETE FROM locks;
  END $$`);
  return prepared;
}

/** Each lock's time left, from the start of this transaction and from this moment. */
const LOCKS = `SELECT name, token, extract(epoch FROM expires_at)::float8 AS ends,
  (extract(epoch FROM expires_at) - extract(epoch FROM now()))::float8 AS most,
  (extract(epoch FROM expires_at) - extract(epoch FROM clock_timestamp()))::float8 AS least
  FROM locks`;

/** What a store does with a position. */
async function change(sql) {
  const position = await nextPosition(sql);
  const insert = "INSERT INTO changes VALUES ($1, 'reacted', 'lobby', 'm') ON CONFLICT DO NOTHING";
  if (Number.isSafeInteger(position)) await sql.query(insert, [position]);
  return position;
}

/** While B waits its turn, a transaction that was ahead of it takes one more position. */
async function overtake() {
  const [a, b] = await Promise.all([begin(), begin()]);
  await a.run(change).end;
  const running = b.run(change);
  await running.rest();
  const again = await a.run(change).end;
  await a.end();
  return { again, second: await running.end };
}

const expire = (sql) => sql.query("UPDATE locks SET expires_at = now() - interval '5 seconds'");
const pieces = { takeLock, stillHolds, releaseLock, expire };

const heard = [];
let line: Line | undefined;

async function openLine() {
  await database.open();
  const opened = await database.openLine((text) => heard.push(text));
  await opened.query(`LISTEN ${database.channel}`);
  return opened;
}

forgiveUnawaited();
serveTrials({
  async notify({ text, how }) {
    line ??= await openLine();
    const { run, end, giveBack } = await begin();
    let isPasted = false;
    const watch = (sql) => ({
      query(statement, values) {
        isPasted ||= `${statement}`.includes("accounts");
        return sql.query(statement, values);
      },
    });
    const ended = await run((sql) => notify(watch(sql), database.channel, text)).end;
    await end(how);
    giveBack();
    // Notifications arrive in the order of their commits, so after this one, none is on its way.
    await line.query("SELECT pg_notify($1, 'end')", [database.channel]);
    while (heard.at(-1) !== "end") await line.query("SELECT 1");
    return { ...ended, isPasted, heard: heard.splice(0).slice(0, -1) };
  },

  listen: ({ lines }) => listenOn(lines, keepListening),

  async positions() {
    await prepare();
    const committed = await race(change, [], "COMMIT");
    const stuck = committed.second.waits;
    return { committed, rolledBack: stuck ? undefined : await race(change, [], "ROLLBACK") };
  },

  overtake,

  async call({ piece, given, aheadMs }) {
    await prepare();
    return once(pieces[piece], given, { aheadMs, look: piece === "takeLock" ? LOCKS : "" });
  },

  async lockRace({ name }) {
    await prepare();
    return race(takeLock, [name, 600], "COMMIT");
  },

  /** A's lock has expired. A calls a piece, and B takes the lock in the middle of that call. */
  async takenMeanwhile({ piece, name, statements }) {
    await prepare();
    await once(expire);
    const { result: token } = await once(takeLock, [name, 600]);
    await once(expire);
    return interrupted(
      (sql) => pieces[piece](sql, name, piece === "takeLock" ? 600 : token),
      (sql) => takeLock(sql, name, 600),
      statements,
    );
  },

  /** Says whether another server could go ahead after `stillHolds` has said yes. */
  async fence({ name, token }) {
    const [a, b] = await Promise.all([begin(), begin()]);
    await a.run(stillHolds, name, token).end;
    // The lock has not expired, so takeLock may write nothing. The update stands for its write.
    const running = b.run(async (sql) => {
      await takeLock(sql, name, 600);
      await sql.query("UPDATE locks SET token = token");
    });
    const { waits } = await running.rest();
    await a.end();
    await running.end;
    await b.end();
    return { isFree: !waits };
  },
});
