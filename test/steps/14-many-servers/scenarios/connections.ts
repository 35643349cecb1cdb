// Runs step 14's pieces on several connections to one database, in an order that is chosen.
import { inspect } from "node:util";
import type { Sql, Value } from "../../../../shared/chat/service/database.ts";
import { Postgres } from "../../../../shared/chat/service/postgres.ts";
import {
  aMoment,
  clock,
  ending,
  expectThat,
  noticingAwaits,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

/** A call of the learner's code, with its other arguments bound. */
export type Piece = (sql: Sql) => unknown;

/** How a piece ended, or else what it `waits` for. */
export interface Ending {
  result?: unknown;
  shown?: string;
  error?: string;
  /** A query of its own whose end nobody waited for. */
  unawaited?: string;
  waits?: "for a lock" | "for a timer";
}

// It connects at its first query, so a trial that needs no database pays for none.
export const database = new Postgres(process.env.DATABASE_URL ?? "");

/** A piece that has sent this many queries is waiting by asking again and again. */
const ASKS_AGAIN = 50;

async function watched(piece: Piece, sql: Sql): Promise<Ending> {
  const ignored = new Map<unknown, string>();
  const how = await ending(() => piece(noticingAwaits(sql, ignored))).catch((slip) => {
    // A promise that was taken for rows says more than the TypeError that follows.
    if (ignored.size === 0) throw slip;
    return { result: undefined };
  });
  return { ...how, shown: inspect(how.result), unawaited: [...ignored.values()][0] };
}

/** What a piece returned. If its SQL failed, the check ends with PostgreSQL's own words. */
export function resultOf({ result, error, unawaited }: Ending, piece: string): unknown {
  expectThat(error === undefined, "sql-error", `that ${piece} ends`, `${error}`);
  const expected = `that ${piece} awaits each query`;
  expectThat(!unawaited, "query-not-awaited", expected, `Nothing waits for: ${unawaited}`);
  return result;
}

/**
 * Begins a transaction, and sets this server's clock `aheadMs` after the database's. Gives the
 * connection's process id. A slow computer must not make the database end the transaction.
 */
async function beginOn(sql: Sql, aheadMs = 0): Promise<number> {
  await sql.query("BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0");
  const [{ pid, now }] = await sql.query<{ pid: number; now: number }>(
    "SELECT pg_backend_pid() AS pid, (extract(epoch FROM now()) * 1000)::bigint AS now",
  );
  clock.setSystemTime(now + aheadMs);
  return pid;
}

/** A transaction that stays open until it is told how to end. */
export async function begin() {
  let giveBack = () => {};
  const kept = new Promise<void>((resolve) => (giveBack = resolve));
  const sql = await new Promise<Sql>((lend) =>
    database.borrow(async (sql) => [lend(sql), await kept]),
  );
  const pid = await beginOn(sql);

  /** Starts a piece. `rest` settles when the piece has ended, or has to wait for someone. */
  function run(piece: Piece): { end: Promise<Ending>; rest(): Promise<Ending> } {
    let ended: Ending | undefined;
    let [asking, asked] = [0, 0];
    function query<Result>(text: string, values?: Value[]): Promise<Result[]> {
      asking++;
      asked++;
      return sql.query<Result>(text, values).finally(() => asking--);
    }
    const end = watched(piece, { query }).then((how) => (ended = how));
    async function rest(): Promise<Ending> {
      for (;;) {
        const [{ waits }] = await database.query<{ waits: number }>(
          "SELECT cardinality(pg_blocking_pids($1)) AS waits",
          [pid],
        );
        if (ended) return ended;
        if (waits > 0) return { waits: "for a lock" };
        if (asking === 0 || asked > ASKS_AGAIN) return { waits: "for a timer" };
      }
    }
    return { end, rest };
  }
  const cancel = () => database.query("SELECT pg_cancel_backend($1)", [pid]);
  const end = (how = "COMMIT") => sql.query(how).catch(() => {});
  return { run, cancel, end, giveBack };
}

/** Runs a piece in a transaction of its own. `look` is a query for just before the commit. */
export const once = <Row>(
  piece: Piece,
  { aheadMs = 0, look = "" } = {},
): Promise<Ending & { rows: Row[] }> =>
  database.borrow(async (sql) => {
    await beginOn(sql, aheadMs);
    const how = await watched(piece, sql);
    const rows = look ? await sql.query<Row>(look).catch(() => []) : [];
    await sql.query("COMMIT").catch(() => {});
    return { ...how, rows };
  });

/** A runs the piece, B runs it too, and only then does A's transaction end. */
export async function race(
  piece: Piece,
  how: string,
): Promise<Record<"first" | "meanwhile" | "second", Ending>> {
  const [a, b] = await Promise.all([begin(), begin()]);
  const first = await a.run(piece).end;
  const running = b.run(piece);
  const meanwhile = await running.rest();
  await a.end(how);
  const afterwards = await running.rest();
  const second = afterwards.waits === "for a timer" ? await running.end : afterwards;
  await (second.waits ? b.cancel() : b.end());
  // A new connection costs more than a race, so the next race uses these again.
  if (!second.waits) for (const each of [a, b]) each.giveBack();
  await aMoment();
  return { first, meanwhile, second };
}

/**
 * A runs `first`, and is paused after some statements. B runs `second`, and commits unless it has to
 * wait. Then A goes on. Gives no endings if A has no more statements than that.
 */
export async function interrupted(
  first: Piece,
  second: Piece,
  statements: number,
): Promise<{ first?: Ending; second?: Ending; hasWaited: boolean }> {
  const a = await begin();
  let [sent, pause, goOn] = [0, (_paused: boolean) => {}, () => {}];
  const paused = new Promise<boolean>((resolve) => (pause = resolve));
  const resumed = new Promise<void>((resolve) => (goOn = resolve));
  const slowed = (sql: Sql): Sql => ({
    async query(text, values) {
      if (sent++ >= statements) {
        pause(true);
        await resumed;
      }
      return sql.query(text, values);
    },
  });

  const ofA = a.run((sql) => first(slowed(sql))).end;
  const wasPaused = await Promise.race([paused, ofA.then(() => false)]);
  // A new connection is slow to open, and a piece of one statement is never paused.
  const b = wasPaused ? await begin() : undefined;
  const running = b?.run(second);
  const hasWaited = Boolean((await running?.rest())?.waits);
  if (!hasWaited) await b?.end();
  goOn();
  await ofA.then(() => a.end());
  const endings = running && { first: await ofA, second: await running.end };
  await b?.end();
  for (const each of [a, b]) each?.giveBack();
  await aMoment();
  return { ...endings, hasWaited };
}
