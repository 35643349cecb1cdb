import { setTimeout as sleep } from "node:timers/promises";
import request from "supertest";
import { describe, expect, onTestFinished, test } from "vitest";
import { postgresSignals } from "../../shared/chat/service/postgres-signals.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { connectTo } from "../../shared/workbook/postgres/schema.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import * as signals from "../../solutions/14-many-servers/signals.ts";
import { blame, checkStep, hasNoTypeErrors, notRun, openSocket, start } from "../kit/index.ts";
import { ownSchema } from "../kit/postgres.ts";
import { checkLocks } from "./service/lock-checks.ts";
import { resultOf } from "./service/sql-result.ts";
import { expectLog, inWords, startTrials } from "./service/trial.ts";

checkStep(import.meta.filename);

const FILES = ["signals.ts", "positions.ts", "locks.ts"];
const trialsWithoutDatabase = () => startTrials("server-trials.ts", FILES, { DATABASE_URL: "" });

async function trials() {
  return startTrials("server-trials.ts", FILES, { DATABASE_URL: (await ownSchema()).url });
}

describe("basics", () => {
  test("your three files load", async () => {
    expect(await trialsWithoutDatabase()).toBeTypeOf("function");
  });
});

describe("signals", () => {
  test("notify sends its text, whatever that is, if the transaction commits", async () => {
    const trial = await trials();
    const send = (text: string, how: string) =>
      trial("notify", { text, how }, `BEGIN, notify with the text "${text}", ${how}.`);

    const plain = await send("accounts ana", "COMMIT");
    resultOf(plain, "notify");
    expectLog(plain.heard, ["accounts ana"], "signal-not-sent");
    const { heard, error } = await send("accounts o'neil d'arc", "COMMIT");
    expectLog(heard, ["accounts o'neil d'arc"], "text-in-sql", error);
    expectLog((await send("accounts ben", "ROLLBACK")).heard, [], "signal-before-commit");
  });

  const ROUND = ["connect", "LISTEN", "catchUp"];
  /** Lets two minutes pass. Gives what happened, and the time of each connect. */
  async function listen(tried: string, lines: string[]) {
    const trial = await trialsWithoutDatabase();
    await trial("listen", { lines }, tried);
    await trial.app.wait(120_000);
    const { log, connects } = await trial("listened", {}, tried);
    // Catching up more often than is needed does no harm.
    const needless = (entry, i) => entry === "catchUp" && log[i - 1] !== "LISTEN";
    return { log: log.filter((entry, i) => !needless(entry, i)), story: inWords(log), connects };
  }

  test("keepListening listens, and catches up, each time that it connects", async () => {
    const tried = "The first connection ends after 5 seconds. The second lasts until shutdown.";
    const { log, story } = await listen(tried, ["ends", "ends at shutdown"]);
    const wanted = [...ROUND, "the connection ends", ...ROUND, "the server stops"];

    const wrongAt = [...wanted, undefined].findIndex((entry, i) => log[i] !== entry);
    const causes = [
      ...["not-listening", "not-listening", "no-catch-up", "connection-piles-up"],
      ...["listener-stays-down", "not-listening", "no-catch-up", "connection-piles-up"],
      "listener-never-stops",
    ];
    const early = story.includes("catchUp, then LISTEN") && wanted[wrongAt] === "catchUp";
    const cause = early ? "catch-up-too-soon" : (causes[wrongAt] ?? null);
    expect(log, blame(cause, inWords(wanted), story)).toEqual(wanted);
  });

  test("keepListening outlasts a database that is down, and pauses between tries", async () => {
    const tried = "A connection ends. Two are refused, one fails at LISTEN, and the next works.";
    const lines = ["ends", "is refused", "is refused", "fails at LISTEN", "ends at shutdown"];
    const { log, story, connects } = await listen(tried, lines);

    const back = blame("listener-gives-up", `in the end: ${inWords(ROUND)}`, story);
    expect(log.slice(-4), back).toEqual([...ROUND, "the server stops"]);
    const pause = Math.min(...[2, 3, 4].map((i) => connects[i] - connects[i - 1]));
    const rests = blame("no-pause", "a pause after each failure", `A pause of ${pause} ms.`);
    expect(pause, rests).toBeGreaterThanOrEqual(100);
    const afterEnd = connects[1] - connects[0] - 5000;
    const waits = blame(
      "no-pause",
      "a pause after a connection ends",
      `A pause of ${afterEnd} ms.`,
    );
    expect(afterEnd, waits).toBeGreaterThanOrEqual(100);
  });
});

describe("positions", () => {
  test("nextPosition waits until the last position's transaction has ended", async () => {
    const trial = await trials();
    const tried = "Transaction A calls nextPosition. B calls it too. Only then does A end.";
    const { committed, rolledBack } = await trial("positions", {}, tried);

    for (const [race, ends] of [
      [committed, "committed"],
      [rolledBack, "rolled back"],
    ]) {
      const { first, meanwhile, second } = race;
      const [a, b] = [resultOf(first, "nextPosition"), resultOf(second, "nextPosition")];
      const gap = `A has ${a}, and B got ${b} at once. If B commits first, readers pass over ${a}.`;
      expect(meanwhile.waits, blame("commit-order-gap", "that B waits for A", gap)).toBeDefined();
      const freed = blame(
        "lock-outlives-commit",
        "that B goes on",
        `A has ${ends}. B still waits.`,
      );
      expect(second.waits, freed).toBeUndefined();

      const numbers = `A got ${JSON.stringify(a)}, and B got ${JSON.stringify(b)}.`;
      const rising = blame("position-not-rising", "whole numbers above 0 that rise", numbers);
      const areRising = a > 0 && (race === rolledBack ? b > committed.second.result : b > a);
      expect([Number.isInteger(a), Number.isInteger(b), areRising], rising).not.toContain(false);
    }

    const twice = "A calls nextPosition. B calls it and waits. A calls it again, and commits.";
    const { again, second } = await trial("overtake", {}, twice);

    const [a, b] = [resultOf(again, "nextPosition"), resultOf(second, "nextPosition")];
    const got = `A committed ${a}. B went on after that, with ${b}.`;
    expect(b > a, blame("position-before-lock", "that B's is the highest", got)).toBe(true);
  });
});

describe("the lock", () => checkLocks(trials));

describe("the whole server", () => {
  test("shares the chat with another server, also after the database was away", async (context) => {
    const earlier = context.task.file.tasks.flatMap((group) => group.tasks ?? []);
    if (earlier.some(({ suite, result }) => suite.name === "signals" && result?.state === "fail")) {
      notRun(context, "First the checks of signals.ts must pass.");
    }
    const schema = await ownSchema();
    const app = await start({ env: { DATABASE_URL: schema.url, HEARTBEAT_SECONDS: "0" } });
    // The other server is played by its store, on connections that are not cut with the schema's.
    const url = new URL(schema.url);
    url.searchParams.delete("application_name");
    const database = await connectTo(url.href);
    onTestFinished(() => database.close());
    const storage = sqlStorage(database, inTransaction, postgresSignals(database, signals));
    const other = new SqlMessageStore(storage, async () => (await other.lastPosition()) + 1);
    const socket = await openSocket(app, "page");

    async function expectShown(message: string, msEachTry = 250): Promise<void> {
      const isShown = () => socket.received().some((frame) => frame.includes(message));
      // A notification is on its way for a moment in which no process has anything to do.
      for (let i = 0; i < 60 && !(await app.until(isShown, msEachTry)); i++) await sleep(50);
      const got = `The page never gets "${message}".`;
      expect(isShown(), blame("servers-apart", "each message, on every server", got)).toBe(true);
    }

    app.tried = "A message is sent to this server, and then one to another.";
    await app.reply(request(app.url).post("/message").send({ user: "Ana", message: "from here" }));
    await expectShown("from here");
    await other.add({ room: "lobby", user: "Ben", message: "from there" });
    await expectShown("from there");

    app.tried = "This server's database connections are cut. Another server stores a message.";
    await schema.cutConnections();
    await other.add({ room: "lobby", user: "Ben", message: "while you were away" });
    // The listener pauses before it connects again, so this one gets more time.
    await expectShown("while you were away", 2000);
  });
});

describe("advice", () => {
  test("has no type errors", hasNoTypeErrors);
});
