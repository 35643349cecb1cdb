import { expect, test } from "vitest";
import { blame } from "../../kit/index.ts";
import { resultOf } from "./sql-result.ts";
import { inWords, type startTrials } from "./trial.ts";

export function checkLocks(trials: () => ReturnType<typeof startTrials>): void {
  /** Gives a function that calls one piece, on a table with no locks in it. */
  async function locks(...story: string[]) {
    const trial = await trials();
    await trial("makeTables", {}, "");
    const told = (what: string) => `${inWords([...story, what])}.`;
    async function call(piece: string, ...given: unknown[]) {
      const what =
        piece === "expire" ? "every lock's time runs out" : `${piece}(${given.join(", ")})`;
      const result = resultOf(await trial("call", { piece, given }, told(what)), piece);
      story.push(what);
      return result;
    }
    return {
      call,
      story,
      trial: (name: string, plan: object, what: string) => trial(name, plan, told(what)),
      app: trial.app,
    };
  }
  const gives = (value: unknown) => `It gives ${JSON.stringify(value)}.`;

  test("has one holder at a time, and a higher token for each", async () => {
    const { call, trial } = await locks();

    const first = await call("takeLock", "sweep", 600);
    expect(first, blame("lock-not-taken", "a token", gives(first))).toBeTypeOf("number");
    const again = await call("takeLock", "sweep", 600);
    expect(again, blame("lock-taken-twice", "undefined", gives(again))).toBeUndefined();
    const other = await call("takeLock", "dust", 600);
    expect(other, blame("lock-not-taken", "a token", gives(other))).toBeTypeOf("number");
    await call("expire");
    const next = await call("takeLock", "sweep", 600);
    expect(next, blame("lock-never-expires", "a token", gives(next))).toBeTypeOf("number");
    expect(next, blame("token-repeats", `above ${first}`, gives(next))).toBeGreaterThan(first);
    const { left } = await trial("timeLeft", {}, "a look at the table");
    const ends = blame("wrong-lifetime", "600 seconds", `The lock ends in ${left} seconds.`);
    expect(Math.abs(left - 600), ends).toBeLessThan(120);
    const held = await call("takeLock", "sweep", 600);
    expect(held, blame("lock-taken-twice", "undefined", gives(held))).toBeUndefined();
    const untouched = await call("takeLock", "dust", 600);
    expect(untouched, blame("other-lock-changed", "a token", gives(untouched))).toBeTypeOf(
      "number",
    );

    await call("expire");
    const third = await call("takeLock", "sweep", 600);
    expect(third ?? 0, blame("token-repeats", `above ${next}`, gives(third))).toBeGreaterThan(next);
  });

  test("goes to one of two servers that try at the same moment", async () => {
    const { call, trial } = await locks();
    for (const lock of ["new", "expired"]) {
      const what = `A and B both call takeLock for the ${lock} lock, before either commits`;
      const { first, second } = await trial("lockRace", { name: "sweep" }, what);

      const got = `A got ${first.result}, and B ${second.error ?? second.waits ?? `got ${second.result}`}.`;
      const one = blame("look-then-take", "a token for A, and undefined for B", got);
      expect([typeof resultOf(first, "takeLock"), second], one).toEqual(["number", {}]);
      await call("expire");
    }
  });

  test("has one holder when another server comes between two statements", async () => {
    const { call, trial, story } = await locks();
    for (const piece of ["takeLock", "releaseLock"]) {
      for (let statements = 1; statements < 6; statements++) {
        story.length = 0;
        await call("expire");
        const old = await call("takeLock", "sweep", 600);
        await call("expire");
        const given = ["sweep", piece === "takeLock" ? 600 : old];
        const what = `A begins ${piece}(${given.join(", ")}), and after its statement ${statements}, B calls takeLock`;
        const { first, second } = await trial("takenMeanwhile", { piece, given, statements }, what);
        if (!first) break;
        story.push(what);

        const [a, b] = [resultOf(first, piece), resultOf(second, "takeLock")];
        if (piece === "takeLock") {
          const one = blame("look-then-take", "one token", `A got ${a}, and B got ${b}.`);
          expect(
            [a, b].filter((token) => token !== undefined),
            one,
          ).toHaveLength(1);
        } else if (b !== undefined) {
          const third = await call("takeLock", "sweep", 600);
          const kept = blame("look-then-release", "undefined, since B has the lock", gives(third));
          expect(third, kept).toBeUndefined();
        }
      }
    }
  });

  test("counts its time on the database's clock", async () => {
    const { call, trial, app } = await locks("This server's clock gains an hour");
    await app.wait(3_600_000);
    await call("takeLock", "sweep", 600);
    const { left } = await trial("timeLeft", {}, "a look at the table");

    const got = `By the database's clock, the lock ends in ${left} seconds.`;
    const cause = Math.abs(left - 4200) < 300 ? "own-clock" : "wrong-lifetime";
    expect(Math.abs(left - 600), blame(cause, "600 seconds", got)).toBeLessThan(120);
    const again = await call("takeLock", "sweep", 600);
    expect(again, blame("own-clock", "undefined", gives(again))).toBeUndefined();
  });

  test("shuts out a holder that has been replaced", async () => {
    const { call, trial } = await locks();
    const old = await call("takeLock", "sweep", 600);
    await call("expire");
    const token = await call("takeLock", "sweep", 600);

    const stale = await call("stillHolds", "sweep", old);
    expect(stale, blame("token-not-checked", "false", gives(stale))).toBe(false);
    const other = await call("stillHolds", "dust", token);
    expect(other, blame("token-not-checked", "false", gives(other))).toBe(false);
    const holds = await call("stillHolds", "sweep", token);
    expect(holds, blame("token-not-checked", "true", gives(holds))).toBe(true);
    const open = "its transaction stays open";
    const { isFree } = await trial("fence", { name: "sweep", token }, open);
    const got = "Another server could take the lock in the middle of the work.";
    expect(isFree, blame("fence-left-open", "that others have to wait", got)).toBe(false);
  });

  test("is released by its holder, and by nobody else", async () => {
    const { call } = await locks();
    const old = await call("takeLock", "sweep", 600);
    await call("takeLock", "dust", 600);
    await call("releaseLock", "sweep", old);

    const token = await call("takeLock", "sweep", 600);
    expect(token, blame("lock-not-released", "a token", gives(token))).toBeTypeOf("number");
    expect(token, blame("token-repeats", `above ${old}`, gives(token))).toBeGreaterThan(old);
    await call("releaseLock", "sweep", old);
    for (const name of ["sweep", "dust"]) {
      const taken = await call("takeLock", name, 600);
      expect(taken, blame("released-for-another", "undefined", gives(taken))).toBeUndefined();
    }
  });
}
