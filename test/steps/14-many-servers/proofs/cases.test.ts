import { connectTo } from "../../../../shared/checker/postgres/schema.ts";
import { inTransaction } from "../../../../solutions/12-durable-chat/transaction.ts";
import { stillHolds, takeLock } from "../../../../solutions/14-many-servers/locks.ts";
import { notify } from "../../../../solutions/14-many-servers/signals.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { openPostgres } from "../../../support/postgres.ts";
import { until } from "../../../support/running-service.ts";

const { measure, codeOf, run } = casesOfStep(14);

/** Step 14's tables. Each `newLine` is a connection of its own, as another server would have. */
async function openTables(context) {
  const { schema, database } = await openPostgres(context);
  const others = await connectTo(schema.url);
  context.onTestFinished(() => others.close());
  return {
    database,
    write: (work) => inTransaction(database, work),
    newLine: (heard = () => {}) => others.openLine(heard),
    cutLines: () => others.endLines(),
  };
}

measure(
  "away",
  {
    both: { heard: ["one", "two"], errors: 0 },
    two: { heard: ["two"], errors: 0 },
    "after-error": { heard: ["two"], errors: 1 },
  },
  async (context) => {
    const { write, newLine, cutLines } = await openTables(context);
    const seen = { heard: [], errors: 0 };
    const send = (text) => write((sql) => notify(sql, "news", text)).catch(() => seen.errors++);
    async function listen() {
      const line = await newLine((text) => seen.heard.push(text));
      await line.query("LISTEN news");
      return line;
    }
    const first = await listen();
    cutLines();
    await first.ended;
    await send("one");
    await listen();
    await send("two");
    await until(() => seen.heard.includes("two"));
    return seen;
  },
);

measure(
  "read-then-listen",
  {
    "at-listen": [["one"], ["one", "two"]],
    never: [[], ["two"]],
    "with-next": [[], ["one", "two"]],
  },
  async (context) => {
    const { database, write, newLine } = await openTables(context);
    await database.query("CREATE TABLE notes (position SERIAL, text TEXT)");
    const store = (text) =>
      write(async (sql) => {
        await sql.query("INSERT INTO notes (text) VALUES ($1)", [text]);
        await notify(sql, "bell", "");
      });
    const got = [];
    async function read() {
      const select = "SELECT * FROM notes WHERE position > $1 ORDER BY position";
      got.push(...(await database.query(select, [got.at(-1)?.position ?? 0])));
    }
    let reading = Promise.resolve();
    const line = await newLine(() => {
      reading = reading.then(read);
    });
    await run("read-then-listen", { line, readTable: () => read().then(() => store("one")) });
    // A notification that is due to this connection comes before the answer to a query.
    await line.query("SELECT 1");
    await reading;
    const afterListen = got.map(({ text }) => text);
    await store("two");
    await until(() => got.at(-1)?.text === "two");
    return [afterListen, got.map(({ text }) => text)];
  },
);

const NEXT_IS_7 = "SELECT setval('positions', 6)";

measure(
  "late-or-never",
  { same: [[8], [8]], "sees-open": [[7, 8], [8]], "held-back": [[], [8]] },
  async (context) => {
    const { database, newLine } = await openTables(context);
    await database.query("CREATE TABLE notes (position BIGINT)");
    await database.query(NEXT_IS_7);
    const insert = "INSERT INTO notes VALUES (nextval('positions'))";
    const read = async () =>
      (await database.query(codeOf("late-or-never"))).map(({ position }) => position);
    const a = await newLine();
    await a.query("BEGIN");
    await a.query(insert);
    await database.query(insert);
    const whileOpen = await read();
    await a.query("ROLLBACK");
    return [whileOpen, await read()];
  },
);

measure(
  "rolled-back",
  { "given-back": [7, 8], hole: [8, 9], "filled-later": [8, 7] },
  async (context) => {
    const { database } = await openTables(context);
    await database.query(NEXT_IS_7);
    await database.query(codeOf("rolled-back"));
    const take = async () => (await database.query("SELECT nextval('positions')"))[0].nextval;
    return [await take(), await take()];
  },
);

/** A report whose every version is kept, and a way to age the lock without waiting. */
async function openReport(context) {
  const { database, write } = await openTables(context);
  await database.query(`
    CREATE TABLE report (text TEXT);
    INSERT INTO report VALUES ('');
    CREATE TABLE versions (nth SERIAL, text TEXT);
    CREATE RULE keep AS ON UPDATE TO report DO ALSO INSERT INTO versions (text) VALUES (NEW.text)`);
  return {
    write,
    pass: (seconds) =>
      database.query("UPDATE locks SET expires_at = expires_at - $1 * interval '1 second'", [
        seconds,
      ]),
    writers: async () =>
      (await database.query("SELECT text FROM versions ORDER BY nth")).map(({ text }) => text),
  };
}

const WRITERS = { "only-a": ["A"], "only-b": ["B"], both: ["B", "A"] };

measure("slow-holder", WRITERS, async (context) => {
  const { write, pass, writers } = await openReport(context);
  const server = (makeReport) => run("slow-holder", { write, takeLock, makeReport });
  await server(async () => {
    await pass(90);
    await server(() => "B");
    await pass(30);
    return "A";
  });
  return writers();
});

measure("check-then-write", WRITERS, async (context) => {
  const { write, pass, writers } = await openReport(context);
  const saveReport = (sql, text) => sql.query("UPDATE report SET text = $1", [text]);
  const take = () => write((sql) => takeLock(sql, "report", 60));
  let hasPaused = false;
  async function writeThenPause(work) {
    const result = await write(work);
    if (hasPaused) return result;
    hasPaused = true;
    await pass(90);
    if (await take()) await write((sql) => saveReport(sql, "B"));
    return result;
  }
  const token = await take();
  await run("check-then-write", { write: writeThenPause, stillHolds, saveReport, token });
  return writers();
});

/**
 * Begins one transaction for each list of values, all with the same statement. In each round, all
 * that have their lock commit. A round stands for 2 ms, so no real time is measured.
 */
async function millisecondsFor({ database, newLine }, statement, valuesOfEach) {
  const open = new Set();
  for (const values of valuesOfEach) {
    const line = await newLine();
    const [{ pid }] = await line.query("SELECT pg_backend_pid() AS pid");
    await line.query("BEGIN");
    const writer = { line, pid, state: "asking" };
    open.add(writer);
    line.query(statement, values).then(
      () => Object.assign(writer, { state: "holding" }),
      () => Object.assign(writer, { state: "refused" }),
    );
  }
  async function isSettled() {
    // Between a commit and the next holder, the others wait for one that is still waking up.
    const asking = [...open].filter(({ state }) => state === "asking");
    for (const { pid } of asking) {
      const [{ blocked }] = await database.query(
        "SELECT cardinality(pg_blocking_pids($1)) AS blocked",
        [pid],
      );
      if (blocked === 0) return false;
    }
    return asking.length < open.size;
  }
  let ms = 0;
  for (; open.size > 0; ms += 2) {
    await until(isSettled);
    if ([...open].some(({ state }) => state === "refused")) return "refused";
    for (const writer of [...open].filter(({ state }) => state === "holding")) {
      await writer.line.query("COMMIT");
      open.delete(writer);
    }
  }
  return ms;
}

measure("more-servers", { together: 2, "in-turn": 8, refused: "refused" }, async (context) => {
  const tables = await openTables(context);
  await tables.database.query("INSERT INTO chat VALUES (1, 'a chat', 0)");
  return millisecondsFor(tables, codeOf("more-servers"), [[], [], [], []]);
});

measure("lock-per-room", { two: 2, four: 4, six: 6, eight: 8 }, async (context) => {
  const tables = await openTables(context);
  await tables.database.query("CREATE TABLE rooms (name TEXT PRIMARY KEY)");
  await tables.database.query("INSERT INTO rooms VALUES ('lobby'), ('games')");
  const rooms = [["lobby"], ["lobby"], ["lobby"], ["games"]];
  return millisecondsFor(tables, codeOf("lock-per-room"), rooms);
});
