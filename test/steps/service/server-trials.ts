// A server that calls step 14's pieces by themselves, on several connections to one database.

import { releaseLock, stillHolds, takeLock } from "learner/locks.ts";
import { nextPosition } from "learner/positions.ts";
import { keepListening, notify } from "learner/signals.ts";
import type { Line } from "../../../shared/chat/service/postgres.ts";
import { STEP_14_MIGRATIONS } from "../../../shared/chat/service/postgres-parts.ts";
import { begin, database, interrupted, once, race } from "./connections.ts";
import { aMoment, forgiveUnawaited, serveTrials } from "./trial-server.ts";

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

const expire = (sql) => sql.query("UPDATE locks SET expires_at = now() - interval '1 hour'");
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

  makeTables: () => makeTables(/TABLE locks|CREATE SEQUENCE/),

  call: ({ piece, given }) => once(pieces[piece], ...given),

  async timeLeft() {
    const left = `SELECT round(extract(epoch FROM expires_at - now()))::float8 AS left
      FROM locks WHERE name = 'sweep'`;
    return (await database.query(left))[0] ?? {};
  },

  lockRace: ({ name }) => race(takeLock, [name, 600], "COMMIT"),

  /** B takes the lock in the middle of A's call. */
  takenMeanwhile: ({ piece, given, statements }) =>
    interrupted(
      (sql) => pieces[piece](sql, ...given),
      (sql) => takeLock(sql, given[0], 600),
      statements,
    ),

  /** Says whether another server could go ahead after `stillHolds` has said yes. */
  async fence({ name, token }) {
    const [a, b] = [await begin(), await begin()];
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
