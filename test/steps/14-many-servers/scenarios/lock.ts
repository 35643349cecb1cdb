import { stillHolds } from "#learner/14-many-servers/locks.ts";
import { expectThat, orElse, trying } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { begin, database, once, race, resultOf } from "./connections.ts";
import { expire, lockCalls, takeSweep } from "./lock-calls.ts";

export async function hasOneHolder(): Promise<void> {
  const { call, take, refuse } = lockCalls();

  const first = await take("sweep", 600, "lock-not-taken");
  await refuse("sweep", "lock-taken-twice");
  await take("dust", 700, "lock-not-taken");
  await call("expire");
  const next = await take("sweep", 800, "lock-never-expires", first);
  await refuse("sweep", "lock-taken-twice");
  await take("dust", 600, "other-lock-changed");
  await call("expire");
  await take("sweep", 600, "lock-never-expires", next);
}

export async function goesToOneOfTwo(): Promise<void> {
  const { andThen, call } = lockCalls();
  for (const lock of ["new", "expired"]) {
    if (lock === "expired") await call("expire");
    andThen(`A and B both call takeLock for the ${lock} lock, before either commits`);
    const { first, second } = await race(takeSweep, "COMMIT");

    const a = resultOf(first, "takeLock");
    const ofB = second.error ? `failed: ${second.error}` : `got ${second.shown}`;
    const got = `A got ${a}, and B ${second.waits ? "still waits after A's commit" : ofB}.`;
    const cause = second.waits ? "lock-outlives-commit" : "look-then-take";
    const isRefused = second.shown === "undefined" && second.error === undefined;
    expectThat(Number.isFinite(a) && isRefused, cause, "a token for A, and undefined for B", got);
  }
}

export async function usesDatabaseClock(): Promise<void> {
  const { take, refuse } = lockCalls(3_600_000, "This server's clock gains an hour");

  await take("sweep", 600, "own-clock");
  await refuse("sweep", "own-clock");
}

async function expectFenced(token: number): Promise<void> {
  trying("A calls stillHolds with the newest token, and its transaction stays open.");
  const [a, b] = await Promise.all([begin(), begin()]);
  await a.run((sql) => stillHolds(sql, "sweep", token)).end;
  // The lock has not expired, so takeLock may write nothing. The update stands for its write.
  const running = b.run(async (sql) => {
    await takeSweep(sql);
    await sql.query("UPDATE locks SET token = token");
  });
  const { waits } = await running.rest();
  await a.end();
  await running.end;
  await b.end();
  const got = "Another server could take the lock in the middle of the work.";
  expectThat(waits, "fence-left-open", "that others have to wait", got);
}

export async function shutsOutReplaced(): Promise<void> {
  const { call, take, expectHolds, interruptions } = lockCalls();
  const old = await take("sweep", 600, null);
  const ofDust = await take("dust", 600, null);
  await call("expire");
  const token = await take("sweep", 600, null);

  await expectHolds("sweep", old, false);
  await expectHolds("dust", token, token === ofDust);
  await expectHolds("mop", token, false);
  await expectHolds("sweep", token, true);
  // What this gives for an expired lock is only advice, but it must not fail.
  await call("stillHolds", "dust", ofDust);
  // Each name has a newest token of its own.
  await call("expire");
  const newest = await take("sweep", 600, null);
  await expectHolds("dust", await take("dust", 600, null), true);

  await expectFenced(newest);
  for await (const { a, b, hasWaited } of interruptions("stillHolds")) {
    const isOpen = a === true && b !== undefined && !hasWaited;
    expectThat(!isOpen, "fence-left-open", "false, or that B waits", `B got ${b}, and A true.`);
  }
}

export async function isReleasedByHolder(): Promise<void> {
  const { call, take, refuse } = lockCalls();
  const old = await take("sweep", 600, null);
  await take("dust", 600, null);
  await call("releaseLock", "sweep", old);

  const token = await take("sweep", 600, "lock-not-released", old);
  await call("releaseLock", "sweep", old);
  for (const name of ["sweep", "dust"]) await refuse(name, "released-for-another");
  await call("releaseLock", "sweep", token);
  await take("sweep", 600, "lock-not-released", token);
}

export async function survivesInterruption(): Promise<void> {
  for await (const { a, b } of lockCalls().interruptions("takeLock")) {
    const tokens = [a, b].filter((token) => token !== undefined);
    expectThat(tokens.length === 1, "look-then-take", "one token", `A got ${a}, and B got ${b}.`);
  }
}

export async function survivesLateRelease(): Promise<void> {
  const { interruptions, refuse } = lockCalls();
  for await (const { b } of interruptions("releaseLock")) {
    if (b !== undefined) await refuse("sweep", "look-then-release");
  }
}

export async function letsSlowHolderGoOn(): Promise<void> {
  orElse("stillHolds refuses the newest token when its time has run out");
  trying("takeLock, then its time runs out, then stillHolds with its token.");
  const token = Number(resultOf(await once(takeSweep), "takeLock"));
  await once(expire);
  const holds = resultOf(await once((sql) => stillHolds(sql, "sweep", token)), "stillHolds");
  expectThat(holds === true, "newest-token-refused", "true", "false");
}

export async function startsTimeAfterWait(): Promise<void> {
  orElse("after a wait, takeLock can give a lock that has already expired");
  trying("A has the row of an expired lock. B calls takeLock, and waits until A commits.");
  await once(takeSweep);
  await once(expire);
  const [a, b] = await Promise.all([begin(), begin()]);
  await a.run((sql) => sql.query("SELECT 1 FROM locks FOR UPDATE")).end;
  const running = b.run(takeSweep);
  const { waits } = await running.rest();
  const [{ until }] = await database.query("SELECT clock_timestamp()::text AS until");
  await a.end();
  const { result } = await running.end;
  await b.end();

  const short = "SELECT 1 FROM locks WHERE expires_at - interval '600 seconds' < $1";
  const isShort = (await database.query(short, [until])).length > 0;
  const countsTheWait = waits && typeof result === "number" && isShort;
  const expected = "that B's time begins when it gets the lock";
  expectThat(!countsTheWait, "time-spent-waiting", expected, "B's time began before its wait.");
}
