import { expect, test } from "vitest";
import { blame, fail, orElse } from "../kit.ts";
import { buildsOn } from "./prerequisites.ts";
import { resultOf } from "./sql-result.ts";
import { inWords, type startTrials } from "./trial.ts";

type Trials = () => ReturnType<typeof startTrials>;

/** A lock's row. Its time left lies between `least` and `most`, however slow the call was. */
interface Row {
  name: string;
  token: number;
  ends: number;
  least: number;
  most: number;
}

const lastsFor = (seconds: number, row?: Row): boolean =>
  row?.most >= seconds - 2 && row?.least <= seconds + 2;

/** Calls the pieces, on a table with no locks in it. A failure tells all the calls so far. */
async function locks(trials: Trials, aheadMs = 0, ...timeline: string[]) {
  const send = await trials();
  let table: Row[] = [];
  const stored = new Map<string, Row>();

  async function trial(name: string, plan: object, what: string) {
    story.push(what);
    return send(name, plan, `${inWords(story)}.`);
  }

  async function call(piece: string, ...given: unknown[]) {
    const what =
      piece === "expire" ? "every lock's time runs out" : `${piece}(${given.join(", ")})`;
    const seen = await trial("call", { piece, given, aheadMs }, what);
    resultOf(seen, piece);
    if (piece !== "takeLock") table = [];
    return { ...seen, got: `It gives ${seen.shown}.` };
  }

  /** The lock is free. `ifRefused` is the mistake if it is then not taken. */
  async function take(name: string, seconds: number, ifRefused: string | null, above?: number) {
    const { result: token, got, rows } = await call("takeLock", name, seconds);
    table = rows;
    const row = table.find((each) => each.name === name);

    const isWritten = lastsFor(seconds, row) && row.ends !== stored.get(name)?.ends;
    const cause = isWritten ? "lock-not-taken" : ifRefused;
    expect(token, blame(cause, "a token, which is a number", got)).toBeTypeOf("number");
    if (token <= above) fail({ mistake: "token-repeats", expected: `above ${above}`, got });
    const left = row ? `It ends in ${Math.round(row.most)} seconds.` : "The table has no such row.";
    const ofTime = aheadMs > 0 ? "own-clock" : "wrong-lifetime";
    const lasts = blame(row ? ofTime : null, `a lock for ${seconds} seconds`, left);
    expect(lastsFor(seconds, row), lasts).toBe(true);
    stored.set(name, row);
    return token as number;
  }

  /** The lock is held, so it must be refused, and stay as it is. */
  async function refuse(name: string, mistake: string): Promise<void> {
    const { shown, got, rows } = await call("takeLock", name, 9000);
    expect(shown, blame(mistake, "undefined", got)).toBe("undefined");
    const [before, after] = [table, rows].map((all) => all.find((each) => each.name === name));
    if (!before || (before.token === after?.token && before.ends === after?.ends)) return;
    const what = before.token === after?.token ? "expires_at" : "token";
    const changed = `It gives undefined, but it has changed the holder's ${what}.`;
    fail({ mistake: null, expected: "that the lock stays as it is", got: changed });
  }

  async function expectHolds(name: string, token: number, wanted: boolean): Promise<void> {
    const { result, got } = await call("stillHolds", name, token);
    if (result !== wanted && wanted !== (stored.get(name)?.token === token)) {
      const differs = `takeLock gave one token, and stored another. The table has ${stored.get(name)?.token}.`;
      fail({ mistake: null, expected: `${wanted}`, got: `${got} ${differs}` });
    }
    expect(result, blame("token-not-checked", `${wanted}`, got)).toBe(wanted);
  }

  /** Lets B take the lock after each statement of A's `piece` in turn, and hands `judge` both results. */
  async function interrupt(piece: string, judge: (a, b, hasWaited: boolean) => unknown) {
    for (let statements = 1; statements < 6; statements++) {
      story.length = 0;
      const what = `A's lock has expired. A begins ${piece}, and after its statement ${statements}, B calls takeLock`;
      const plan = { piece, name: "sweep", statements };
      const { first, second, hasWaited } = await trial("takenMeanwhile", plan, what);
      if (!first) return;
      table = [];
      await judge(resultOf(first, piece), resultOf(second, "takeLock"), hasWaited);
    }
  }

  return { story, trial, call, take, refuse, expectHolds, interrupt };
}

/** The advice is about a call in one of the checks, so that it costs no connection of its own. */
export function lockChecks(trials: Trials) {
  const FIRST = "has one holder at a time, and a higher token for each";
  const RACE = "goes to one of two servers that try at the same moment";
  const RELEASE = "is released by its holder, and by nobody else";
  let isExpiredRefused = false;

  function check(): void {
    test(FIRST, async () => {
      const { call, take, refuse } = await locks(trials);

      const first = await take("sweep", 600, "lock-not-taken");
      await refuse("sweep", "lock-taken-twice");
      await take("dust", 700, "lock-not-taken");
      await call("expire");
      const next = await take("sweep", 800, "lock-never-expires", first);
      await refuse("sweep", "lock-taken-twice");
      await take("dust", 600, "other-lock-changed");
      await call("expire");
      await take("sweep", 600, "lock-never-expires", next);
    });

    test(RACE, async (context) => {
      buildsOn(context, FIRST);
      const { call, trial } = await locks(trials);
      for (const lock of ["new", "expired"]) {
        if (lock === "expired") await call("expire");
        const what = `A and B both call takeLock for the ${lock} lock, before either commits`;
        const { first, second } = await trial("lockRace", { name: "sweep" }, what);

        const expected = "a token for A, and undefined for B";
        const a = resultOf(first, "takeLock");
        const ofB = second.error ? `failed: ${second.error}` : `got ${second.shown}`;
        const got = `A got ${a}, and B ${second.waits ? "still waits after A's commit" : ofB}.`;
        const cause = second.waits ? "lock-outlives-commit" : "look-then-take";
        const isRefused = second.shown === "undefined" && second.error === undefined;
        expect([typeof a, isRefused], blame(cause, expected, got)).toEqual(["number", true]);
      }
    });

    test("counts its time on the database's clock", async (context) => {
      buildsOn(context, FIRST);
      const { take, refuse } = await locks(trials, 3_600_000, "This server's clock gains an hour");

      await take("sweep", 600, "own-clock");
      await refuse("sweep", "own-clock");
    });

    test("shuts out a holder that has been replaced", async (context) => {
      for (const earlier of [FIRST, RACE]) buildsOn(context, earlier);
      const { story, call, trial, take, expectHolds, interrupt } = await locks(trials);
      const old = await take("sweep", 600, null);
      const ofDust = await take("dust", 600, null);
      await call("expire");
      const token = await take("sweep", 600, null);

      await expectHolds("sweep", old, false);
      await expectHolds("dust", token, token === ofDust);
      await expectHolds("mop", token, false);
      await expectHolds("sweep", token, true);
      isExpiredRefused = (await call("stillHolds", "dust", ofDust)).result !== true;
      // Each name has a newest token of its own.
      await call("expire");
      const newest = await take("sweep", 600, null);
      await expectHolds("dust", await take("dust", 600, null), true);

      story.length = 0;
      const plan = { name: "sweep", token: newest };
      const { isFree } = await trial(
        "fence",
        plan,
        "A calls stillHolds with the newest token, and its transaction stays open",
      );
      const got = "Another server could take the lock in the middle of the work.";
      expect(isFree, blame("fence-left-open", "that others have to wait", got)).toBe(false);
      await interrupt("stillHolds", (a, b, hasWaited) => {
        const both = blame("fence-left-open", "false, or that B waits", `B got ${b}, and A true.`);
        expect(a === true && b !== undefined && !hasWaited, both).toBe(false);
      });
    });

    test(RELEASE, async (context) => {
      buildsOn(context, FIRST);
      const { call, take, refuse } = await locks(trials);
      const old = await take("sweep", 600, null);
      await take("dust", 600, null);
      await call("releaseLock", "sweep", old);

      const token = await take("sweep", 600, "lock-not-released", old);
      await call("releaseLock", "sweep", old);
      for (const name of ["sweep", "dust"]) await refuse(name, "released-for-another");
      await call("releaseLock", "sweep", token);
      await take("sweep", 600, "lock-not-released", token);
    });

    test("has one holder when another server comes between two statements", async (context) => {
      for (const earlier of [FIRST, RACE, RELEASE]) buildsOn(context, earlier);
      const { interrupt, refuse } = await locks(trials);

      await interrupt("takeLock", (a, b) => {
        const one = blame("look-then-take", "one token", `A got ${a}, and B got ${b}.`);
        expect(
          [a, b].filter((token) => token !== undefined),
          one,
        ).toHaveLength(1);
      });
      await interrupt(
        "releaseLock",
        (_, b) => b !== undefined && refuse("sweep", "look-then-release"),
      );
    });
  }

  function advise(): void {
    test("lets a slow holder go on while nobody has taken its lock", (context) => {
      orElse("stillHolds refuses the newest token when its time has run out");
      buildsOn(context, "the lock");
      const tried = "takeLock, then its time runs out, then stillHolds with its token.";

      const finding = { mistake: "newest-token-refused", tried, expected: "true", got: "false" };
      expect(isExpiredRefused, blame(finding)).toBe(false);
    });
  }

  return { check, advise };
}
