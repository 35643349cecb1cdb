// A server that calls step 14's pieces by themselves, on several connections to one database.
import { releaseLock, stillHolds, takeLock } from "learner/locks.ts";
import { nextPosition } from "learner/positions.ts";
import { keepListening, notify } from "learner/signals.ts";
import { type Line, Postgres } from "../../../shared/chat/service/postgres.ts";
import { STEP_14_MIGRATIONS } from "../../../shared/chat/service/postgres-parts.ts";
import { aMoment, ending, forgiveUnawaited, serveTrials } from "./trial-server.ts";

// It connects at its first query, so a trial that needs no database pays for none.
const database = new Postgres(process.env.DATABASE_URL);
const sent = { log: [], connects: [] };

/** Makes the tables whose statements match. Making all of them would take longer than a check. */
function makeTables(names: RegExp) {
  const statements = STEP_14_MIGRATIONS.flat().filter((each) => names.test(each));
  return database.query(statements.join(";"));
}

async function makeChat() {
  await makeTables(/EXISTS (chat|messages|changes) |SEQUENCE/);
  await database.query(`INSERT INTO chat VALUES (1, 'chat', 0);
    INSERT INTO messages VALUES ('m', 0, 'lobby', 'Ana', 'Hi', 'today')`);
}

/** What a store does with a position. */
async function change(sql) {
  const position = await nextPosition(sql);
  const insert = "INSERT INTO changes VALUES ($1, 'reacted', 'lobby', 'm') ON CONFLICT DO NOTHING";
  if (Number.isSafeInteger(position)) await sql.query(insert, [position]);
  return position;
}

/** How a piece ended. `unawaited` is a query of its own whose end nobody waited for. */
async function watched(piece, sql, given) {
  const ignored = new Map<Promise<unknown>, string>();
  class Query extends Promise<unknown> {
    // biome-ignore lint/suspicious/noThenProperty: await calls this on a subclass of Promise.
    then(...handlers) {
      ignored.delete(this);
      return super.then(...handlers);
    }
  }
  function query(text, values) {
    const asked = Query.resolve(sql.query(text, values));
    ignored.set(asked, text);
    return asked;
  }
  const how = await ending(() => piece({ query }, ...given));
  return { ...how, unawaited: [...ignored.values()][0] };
}

/** A transaction that stays open until it is told how to end. */
async function begin() {
  let giveBack = () => {};
  const kept = new Promise<void>((resolve) => (giveBack = resolve));
  const sql = await new Promise((lend) => database.borrow(async (sql) => [lend(sql), await kept]));
  const [{ pid }] = await sql.query("SELECT pg_backend_pid() AS pid");
  await sql.query("BEGIN");

  /** Starts a piece. `rest` settles when the piece has ended, or has to wait for someone. */
  function run(piece, ...given) {
    let [ended, asking] = [undefined, 0];
    function query(...args) {
      asking++;
      return sql.query(...args).finally(() => asking--);
    }
    const end = watched(piece, { query }, given).then((how) => (ended = how));
    async function rest() {
      for (;;) {
        const [{ waits }] = await database.query(
          "SELECT cardinality(pg_blocking_pids($1)) AS waits",
          [pid],
        );
        if (ended) return ended;
        if (waits > 0) return { waits: "for a lock" };
        if (asking === 0) return { waits: "for a timer" };
      }
    }
    return { end, rest };
  }
  const cancel = () => database.query("SELECT pg_cancel_backend($1)", [pid]);
  const end = (how = "COMMIT") => sql.query(how).catch(() => {});
  return { run, cancel, end, giveBack };
}

/** Runs a piece in a transaction of its own. */
const once = (piece, ...given) =>
  database.borrow(async (sql) => {
    await sql.query("BEGIN");
    const how = await watched(piece, sql, given);
    await sql.query("COMMIT").catch(() => {});
    return how;
  });

/** A runs the piece, B runs it too, and only then does A's transaction end. */
async function race(piece, given, how) {
  const [a, b] = [await begin(), await begin()];
  const first = await a.run(piece, ...given).end;
  const running = b.run(piece, ...given);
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

/** While B waits its turn, a transaction that was ahead of it takes one more position. */
async function overtake() {
  const [a, b] = [await begin(), await begin()];
  await a.run(change).end;
  const running = b.run(change);
  await running.rest();
  const again = await a.run(change).end;
  await a.end();
  return { again, second: await running.end };
}

const expire = (sql) => sql.query("UPDATE locks SET expires_at = now() - interval '1 second'");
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
    const ended = await run(notify, database.channel, text).end;
    await end(how);
    giveBack();
    // Notifications arrive in the order of their commits, so after this one, none is on its way.
    await line.query("SELECT pg_notify($1, 'end')", [database.channel]);
    while (heard.at(-1) !== "end") await line.query("SELECT 1");
    return { ...ended, heard: heard.splice(0).slice(0, -1) };
  },

  /** Starts `keepListening` on pretend connections, each of which does what `lines` says. */
  async listen({ lines }) {
    const { log, connects } = sent;
    let stopping = false;
    const channel = "chat_1";
    async function connect() {
      const does = lines[connects.push(Date.now()) - 1];
      log.push(does === "is refused" ? "connect fails" : "connect");
      if (!does) return new Promise(() => {});
      await aMoment();
      if (does === "is refused") throw new Error("The database is down.");
      let end = () => {};
      const ended = new Promise((resolve) => (end = resolve));
      async function query(text, values = []) {
        await aMoment();
        if (!/^\s*listen/i.test(text)) return [];
        const isListen = new RegExp(`^\\s*listen\\s+"?${channel}"?\\s*;?\\s*$`, "i").test(text);
        const fails = does === "fails at LISTEN" || values.length > 0;
        log.push(`${isListen ? "LISTEN" : text}${fails ? " fails" : ""}`);
        if (!fails) return [];
        end();
        throw new Error("The query failed.");
      }
      if (does !== "fails at LISTEN") {
        setTimeout(() => {
          stopping = does === "ends at shutdown";
          log.push(stopping ? "the server stops" : "the connection ends");
          end();
        }, 5000);
      }
      return { query, ended };
    }
    const tools = { channel, connect, isStopping: () => stopping };
    const catchUp = () => log.push("catchUp");
    void (async () => keepListening({ ...tools, catchUp }))().catch((error) =>
      log.push(`keepListening throws "${error?.message}"`),
    );
    return {};
  },

  listened: async () => sent,

  async positions() {
    await makeChat();
    const committed = await race(change, [], "COMMIT");
    const stuck = committed.second.waits;
    return { committed, rolledBack: stuck ? undefined : await race(change, [], "ROLLBACK") };
  },

  overtake,

  makeTables: () => makeTables(/TABLE locks/),

  call: ({ piece, given }) => once(pieces[piece], ...given),

  async timeLeft() {
    const left = "SELECT extract(epoch FROM expires_at - now())::bigint AS left FROM locks";
    return (await database.query(left))[0] ?? {};
  },

  lockRace: ({ name }) => race(takeLock, [name, 600], "COMMIT"),

  /** Says whether the lock's row could be changed by others after `stillHolds` has said yes. */
  async fence({ name, token }) {
    const { run, end } = await begin();
    await run(stillHolds, name, token).end;
    const free = await database.query("SELECT 1 FROM locks FOR NO KEY UPDATE SKIP LOCKED");
    await end();
    return { isFree: free.length > 0 };
  },
});
