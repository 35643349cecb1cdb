import { releaseLock, stillHolds, takeLock } from "#learner/14-many-servers/locks.ts";
import type { Sql } from "../../../../shared/chat/service/database.ts";
import {
  expectThat,
  failWith,
  inWords,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { interrupted, once, resultOf } from "./connections.ts";

export const expire = (sql: Sql): Promise<unknown> =>
  sql.query("UPDATE locks SET expires_at = now() - interval '5 seconds'");
export const takeSweep = (sql: Sql) => takeLock(sql, "sweep", 600);
const PIECES = { takeLock, stillHolds, releaseLock, expire };
type PieceName = keyof typeof PIECES;

/** A lock's row. Its time left lies between `least` and `most`, however slow the call was. */
type LockRow = { name: string } & Record<"token" | "ends" | "least" | "most", number>;

/** Each lock's time left, from the start of this transaction and from this moment. */
const LOCKS = `SELECT name, token, extract(epoch FROM expires_at)::float8 AS ends,
  (extract(epoch FROM expires_at) - extract(epoch FROM now()))::float8 AS most,
  (extract(epoch FROM expires_at) - extract(epoch FROM clock_timestamp()))::float8 AS least
  FROM locks`;

const lastsFor = (seconds: number, { most, least }: LockRow): boolean =>
  most >= seconds - 2 && least <= seconds + 2;

/** Calls the pieces, on a table with no locks in it. A failure tells all the calls so far. */
export function lockCalls(aheadMs = 0, ...story: string[]) {
  let table: LockRow[] = [];
  const stored = new Map<string, LockRow>();

  function andThen(what: string): void {
    story.push(what);
    trying(`${inWords(story)}.`);
  }

  /** `number` is the piece's last argument: seconds, or a token. */
  async function call(piece: PieceName, name = "", number = 0) {
    andThen(piece === "expire" ? "every lock's time runs out" : `${piece}(${name}, ${number})`);
    const look = piece === "takeLock" ? LOCKS : "";
    const seen = await once<LockRow>((sql) => PIECES[piece](sql, name, number), { aheadMs, look });
    resultOf(seen, piece);
    if (piece !== "takeLock") table = [];
    return { ...seen, got: `It gives ${seen.shown}.` };
  }

  /** The lock is free. `ifRefused` is the mistake if it is then not taken. */
  async function take(name: string, seconds: number, ifRefused: string | null, above = -Infinity) {
    const { result, got, rows } = await call("takeLock", name, seconds);
    table = rows;
    const [token, row] = [Number(result), table.find((each) => each.name === name)];

    const isWritten = row && lastsFor(seconds, row) && row.ends !== stored.get(name)?.ends;
    const cause = isWritten ? "lock-not-taken" : ifRefused;
    expectThat(Number.isFinite(result), cause, "a token, which is a number", got);
    expectThat(token > above, "token-repeats", `above ${above}`, got);
    const expected = `a lock for ${seconds} seconds`;
    expectThat(row, null, expected, "The table has no such row.");
    const ofTime = aheadMs > 0 ? "own-clock" : "wrong-lifetime";
    const left = `It ends in ${Math.round(row.most)} seconds.`;
    expectThat(lastsFor(seconds, row), ofTime, expected, left);
    stored.set(name, row);
    return token;
  }

  /** The lock is held, so it must be refused, and stay as it is. */
  async function refuse(name: string, mistake: string): Promise<void> {
    const { result, got, rows } = await call("takeLock", name, 9000);
    expectThat(result === undefined, mistake, "undefined", got);
    const [before, after] = [table, rows].map((all) => all.find((each) => each.name === name));
    if (!before || (before.token === after?.token && before.ends === after?.ends)) return;
    const what = before.token === after?.token ? "expires_at" : "token";
    const changed = `It gives undefined, but it has changed the holder's ${what}.`;
    failWith(null, "that the lock stays as it is", changed);
  }

  async function expectHolds(name: string, token: number, wanted: boolean): Promise<void> {
    const { result, got } = await call("stillHolds", name, token);
    if (result !== wanted && wanted !== (stored.get(name)?.token === token)) {
      const differs = `takeLock gave one token, and stored another. The table has ${stored.get(name)?.token}.`;
      failWith(null, `${wanted}`, `${got} ${differs}`);
    }
    expectThat(result === wanted, "token-not-checked", `${wanted}`, got);
  }

  /** Lets B take the lock after each statement of A's `piece` in turn. Gives what each got. */
  async function* interruptions(piece: PieceName) {
    for (let statements = 1; statements < 6; statements++) {
      story.length = 0;
      andThen(
        `A's lock has expired. A begins ${piece}, and after its statement ${statements}, B calls takeLock`,
      );
      await once(expire);
      const { result: token } = await once(takeSweep);
      await once(expire);
      const ofA = (sql: Sql) =>
        PIECES[piece](sql, "sweep", piece === "takeLock" ? 600 : (token as number));
      const { first, second, hasWaited } = await interrupted(ofA, takeSweep, statements);
      if (!first || !second) return;
      table = [];
      yield { a: resultOf(first, piece), b: resultOf(second, "takeLock"), hasWaited };
    }
  }

  return { andThen, call, take, refuse, expectHolds, interruptions };
}
