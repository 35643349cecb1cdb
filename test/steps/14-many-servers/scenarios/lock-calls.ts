import {
  blame,
  type Check,
  expect,
  fail,
  type MistakeId,
} from "../../../../shared/checker/scenarios/kit.ts";
import { inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { startWithTables } from "./harness.ts";
import type { LockPiece, LockRow } from "./server-trials.ts";
import { resultOf } from "./sql-result.ts";

/** Is given what A and B got, and whether B had to wait. */
type Judge = (a: unknown, b: unknown, hasWaited: boolean) => unknown;

const lastsFor = (seconds: number, { most, least }: LockRow): boolean =>
  most >= seconds - 2 && least <= seconds + 2;

/** Calls the pieces, on a table with no locks in it. A failure tells all the calls so far. */
export async function lockCalls(check: Check, aheadMs = 0, ...story: string[]) {
  const trial = await startWithTables(check);
  let table: LockRow[] = [];
  const stored = new Map<string, LockRow>();

  /** Adds to the story, and gives all of it. */
  function andThen(what: string): string {
    story.push(what);
    return `${inWords(story)}.`;
  }

  async function call(piece: LockPiece, name = "", number = 0) {
    const what = piece === "expire" ? "every lock's time runs out" : `${piece}(${name}, ${number})`;
    const seen = await trial("call", { piece, name, number, aheadMs }, andThen(what));
    resultOf(seen, piece);
    if (piece !== "takeLock") table = [];
    return { ...seen, got: `It gives ${seen.shown}.` };
  }

  /** The lock is free. `ifRefused` is the mistake if it is then not taken. */
  async function take(
    name: string,
    seconds: number,
    ifRefused: MistakeId,
    above = -Infinity,
  ): Promise<number> {
    const { result: token, got, rows } = await call("takeLock", name, seconds);
    table = rows;
    const row = table.find((each) => each.name === name);

    const isWritten = row && lastsFor(seconds, row) && row.ends !== stored.get(name)?.ends;
    const cause = isWritten ? "lock-not-taken" : ifRefused;
    if (typeof token !== "number") fail(blame(cause, "a token, which is a number", got));
    if (token <= above) fail(blame("token-repeats", `above ${above}`, got));
    const expected = `a lock for ${seconds} seconds`;
    if (!row) fail(blame(null, expected, "The table has no such row."));
    const ofTime = aheadMs > 0 ? "own-clock" : "wrong-lifetime";
    const left = `It ends in ${Math.round(row.most)} seconds.`;
    expect(lastsFor(seconds, row), blame(ofTime, expected, left)).toBe(true);
    stored.set(name, row);
    return token;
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

  /** Lets B take the lock after each statement of A's `piece` in turn. */
  async function interrupt(piece: LockPiece, judge: Judge): Promise<void> {
    for (let statements = 1; statements < 6; statements++) {
      story.length = 0;
      const what = `A's lock has expired. A begins ${piece}, and after its statement ${statements}, B calls takeLock`;
      const plan = { piece, name: "sweep", statements };
      const { first, second, hasWaited } = await trial("takenMeanwhile", plan, andThen(what));
      if (!first || !second) return;
      table = [];
      await judge(resultOf(first, piece), resultOf(second, "takeLock"), hasWaited);
    }
  }

  return { story, andThen, trial, call, take, refuse, expectHolds, interrupt };
}
