import request from "supertest";
import { describe, expect, onTestFinished, test } from "vitest";
import { postgresSignals } from "../../shared/chat/service/postgres-signals.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { cutAndWait, schemaOfFile } from "../../shared/checker/postgres/database.ts";
import { connectTo } from "../../shared/checker/postgres/schema.ts";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  openSocket,
  start,
} from "../../shared/checker/scenarios/kit.ts";
import { listenerChecks } from "../../shared/checker/scenarios/service/listener-checks.ts";
import { lockChecks } from "../../shared/checker/scenarios/service/lock-checks.ts";
import { buildsOn } from "../../shared/checker/scenarios/service/prerequisites.ts";
import { resultOf } from "../../shared/checker/scenarios/service/sql-result.ts";
import { inWords, startTrials } from "../../shared/checker/scenarios/service/trial.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import * as signals from "../../solutions/14-many-servers/signals.ts";

checkStep(import.meta.filename);

const FILES = ["signals.ts", "positions.ts", "locks.ts"];
const trialsWithoutDatabase = () => startTrials("server-trials.ts", FILES, { DATABASE_URL: "" });
const [schema, schemaOfServer] = [schemaOfFile(), schemaOfFile()];
const trials = async () =>
  startTrials("server-trials.ts", FILES, { DATABASE_URL: (await schema()).url });
const [listener, lock] = [listenerChecks(trialsWithoutDatabase), lockChecks(trials)];

describe("basics", () => {
  test("your three files load", async () => {
    expect(await trialsWithoutDatabase()).toBeTypeOf("function");
  });
});

describe("signals", () => {
  test("notify sends its text, whatever that is, if the transaction commits", async () => {
    const trial = await trials();
    async function expectHeard(text: string, how = "COMMIT"): Promise<void> {
      const tried = `BEGIN, notify with the text "${text}", ${how}.`;
      const seen = await trial("notify", { text, how }, tried);
      const isPlain = text === "accounts ana";
      if (isPlain || !seen.isPasted) resultOf(seen, "notify");

      const wanted = how === "COMMIT" ? [text] : [];
      const [expected, got] = [wanted, seen.heard].map(
        (texts) => `A listener hears ${inWords(texts.map((each) => `"${each}"`))}.`,
      );
      const ofText = !isPlain && seen.isPasted ? "text-in-sql" : null;
      const unheard = isPlain ? "signal-not-sent" : ofText;
      const cause = how === "COMMIT" ? unheard : "signal-before-commit";
      expect(seen.heard, blame(cause, expected, seen.error ?? got)).toEqual(wanted);
    }

    await expectHeard("accounts ana");
    await expectHeard("accounts ana", "ROLLBACK");
    await expectHeard("accounts o'neil d'arc");
    await expectHeard('accounts "Zoë" \\ $$ $1 ');
    await expectHeard("");
  });

  listener.check();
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

      const numbers = `A got ${first.shown}, and B got ${second.shown}.`;
      const rising = blame("position-not-rising", "whole numbers above 0 that rise", numbers);
      // A position that was rolled back may be given again.
      const areRising =
        race === rolledBack ? Math.min(a, b) > committed.second.result : a > 0 && b > a;
      expect([Number.isInteger(a), Number.isInteger(b), areRising], rising).not.toContain(false);
    }

    const twice = "A calls nextPosition. B calls it and waits. A calls it again, and commits.";
    const { again, second } = await trial("overtake", {}, twice);

    const [a, b] = [resultOf(again, "nextPosition"), resultOf(second, "nextPosition")];
    const got = `A committed ${a}. B went on after that, with ${b}.`;
    expect(b > a, blame("position-before-lock", "that B's is the highest", got)).toBe(true);
  });
});

describe("the lock", lock.check);

describe("the whole server", () => {
  test("shares the chat with another server, also after the database was away", async (context) => {
    buildsOn(context);
    const own = await schemaOfServer();
    const app = await start({ env: { DATABASE_URL: own.url, HEARTBEAT_SECONDS: "0" } });
    // The other server is played by its store, on connections that are not cut with the schema's.
    const url = new URL(own.url);
    url.searchParams.delete("application_name");
    const database = await connectTo(url.href);
    onTestFinished(() => database.close());
    const storage = sqlStorage(database, inTransaction, postgresSignals(database, signals));
    const other = new SqlMessageStore(storage, async () => (await other.lastPosition()) + 1);
    const socket = await openSocket(app, "page");

    async function expectShown(message: string): Promise<void> {
      const isShown = () => socket.received().some((frame) => frame.includes(message));
      // The listening connection sends a query every 10 seconds. PostgreSQL delivers what was
      // committed before that with its answer at the latest, so none of this is real time.
      await app.until(isShown, 60_000);
      const got = `The page never gets "${message}".`;
      expect(isShown(), blame("servers-apart", "each message, on every server", got)).toBe(true);
    }

    app.tried = "A message is sent to this server, and then one to another.";
    await app.reply(request(app.url).post("/message").send({ user: "Ana", message: "from here" }));
    await expectShown("from here");
    await other.add({ room: "lobby", user: "Ben", message: "from there" });
    await expectShown("from there");

    app.tried = "This server's database connections are cut. Another server stores a message.";
    await cutAndWait(own);
    await other.add({ room: "lobby", user: "Ben", message: "while you were away" });
    await expectShown("while you were away");
  });
});

describe("advice", () => {
  listener.advise();
  lock.advise();

  test("has no type errors", hasNoTypeErrors);
});
