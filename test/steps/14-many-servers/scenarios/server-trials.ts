// A server that calls step 14's pieces by themselves, on several connections to one database.
import { releaseLock, stillHolds, takeLock } from "#learner/14-many-servers/locks.ts";
import { nextPosition } from "#learner/14-many-servers/positions.ts";
import { keepListening, notify } from "#learner/14-many-servers/signals.ts";
import type { Sql } from "../../../../shared/chat/service/database.ts";
import type { Line } from "../../../../shared/chat/service/postgres.ts";
import { STEP_14_MIGRATIONS } from "../../../../shared/chat/service/postgres-parts.ts";
import {
  forgiveUnawaited,
  serveTrials,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";
import { begin, database, interrupted, once, race } from "./connections.ts";
import { type Fate, listenOn } from "./pretend-lines.ts";

/** Making all the tables would take longer than a check. No message is there, as in a new chat. */
const TABLES = STEP_14_MIGRATIONS.flat()
  .filter((each) => /EXISTS (chat|messages|changes) |TABLE locks|CREATE SEQUENCE/.test(each))
  .map((each) => each.replace("REFERENCES messages (id)", ""));

/** The checks share their tables. Whichever comes first makes them, and each finds no locks. */
const PREPARE = `DO $$ BEGIN
  IF to_regclass('locks') IS NULL THEN
    ${TABLES.join(";")};
    INSERT INTO chat VALUES (1, 'chat', 0);
  END IF;
  DELETE FROM locks;
END $$`;

/** A lock's row. Its time left lies between `least` and `most`, however slow the call was. */
export type LockRow = { name: string } & Record<"token" | "ends" | "least" | "most", number>;

/** Each lock's time left, from the start of this transaction and from this moment. */
const LOCKS = `SELECT name, token, extract(epoch FROM expires_at)::float8 AS ends,
  (extract(epoch FROM expires_at) - extract(epoch FROM now()))::float8 AS most,
  (extract(epoch FROM expires_at) - extract(epoch FROM clock_timestamp()))::float8 AS least
  FROM locks`;

/** What a store does with a position. */
async function change(sql: Sql): Promise<number> {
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

const expire = (sql: Sql): Promise<unknown> =>
  sql.query("UPDATE locks SET expires_at = now() - interval '5 seconds'");
const pieces = { takeLock, stillHolds, releaseLock, expire };
export type LockPiece = keyof typeof pieces;
type LockPlan = { piece: LockPiece; name: string };

const heard: string[] = [];
let line: Line | undefined;

async function openLine(): Promise<Line> {
  await database.open();
  const opened = await database.openLine((text) => heard.push(text));
  await opened.query(`LISTEN ${database.channel}`);
  return opened;
}

const trials = {
  async notify({ text, how }: { text: string; how: string }) {
    line ??= await openLine();
    const { run, end, giveBack } = await begin();
    let isPasted = false;
    const watch = (sql: Sql): Sql => ({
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

  listen: ({ lines }: { lines: Fate[] }) => listenOn(lines, keepListening),

  async positions() {
    const committed = await race(change, "COMMIT");
    const stuck = committed.second.waits;
    return { committed, rolledBack: stuck ? undefined : await race(change, "ROLLBACK") };
  },

  overtake,

  /** `number` is the piece's last argument: seconds, or a token. */
  call({ piece, name, number, aheadMs }: LockPlan & { number: number; aheadMs: number }) {
    const look = piece === "takeLock" ? LOCKS : "";
    return once<LockRow>((sql) => pieces[piece](sql, name, number), { aheadMs, look });
  },

  lockRace: ({ name }: { name: string }) => race((sql) => takeLock(sql, name, 600), "COMMIT"),

  /** A's lock has expired. A calls a piece, and B takes the lock in the middle of that call. */
  async takenMeanwhile({ piece, name, statements }: LockPlan & { statements: number }) {
    await once(expire);
    const { result: token } = await once((sql) => takeLock(sql, name, 600));
    await once(expire);
    return interrupted(
      (sql) => pieces[piece](sql, name, piece === "takeLock" ? 600 : (token as number)),
      (sql) => takeLock(sql, name, 600),
      statements,
    );
  },

  /** B takes an expired lock, whose row A keeps for a while. Says when B's time is counted from. */
  async takenAfterWait({ name }: { name: string }) {
    await once((sql) => takeLock(sql, name, 600));
    await once(expire);
    const [a, b] = await Promise.all([begin(), begin()]);
    await a.run((sql) => sql.query("SELECT 1 FROM locks FOR UPDATE")).end;
    const running = b.run((sql) => takeLock(sql, name, 600));
    const { waits } = await running.rest();
    const [{ waitedUntil }] = await database.query(
      'SELECT clock_timestamp()::text AS "waitedUntil"',
    );
    await a.end();
    const { result } = await running.end;
    await b.end();
    const short = "SELECT 1 FROM locks WHERE expires_at - interval '600 seconds' < $1";
    const isShort = (await database.query(short, [waitedUntil])).length > 0;
    return { countsTheWait: Boolean(waits) && typeof result === "number" && isShort };
  },

  /** Says whether another server could go ahead after `stillHolds` has said yes. */
  async fence({ name, token }: { name: string; token: number }) {
    const [a, b] = await Promise.all([begin(), begin()]);
    await a.run((sql) => stillHolds(sql, name, token)).end;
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
};
export type ServerTrials = typeof trials;

if (database.url) await database.query(PREPARE);
forgiveUnawaited();
serveTrials(trials);
