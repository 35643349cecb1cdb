import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { lockCalls } from "./lock-calls.ts";
import { resultOf } from "./sql-result.ts";

export async function hasOneHolder(check: Check): Promise<void> {
  const { call, take, refuse } = await lockCalls(check);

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

export async function goesToOneOfTwo(check: Check): Promise<void> {
  const { andThen, call, trial } = await lockCalls(check);
  for (const lock of ["new", "expired"]) {
    if (lock === "expired") await call("expire");
    const what = `A and B both call takeLock for the ${lock} lock, before either commits`;
    const { first, second } = await trial("lockRace", { name: "sweep" }, andThen(what));

    const expected = "a token for A, and undefined for B";
    const a = resultOf(first, "takeLock");
    const ofB = second.error ? `failed: ${second.error}` : `got ${second.shown}`;
    const got = `A got ${a}, and B ${second.waits ? "still waits after A's commit" : ofB}.`;
    const cause = second.waits ? "lock-outlives-commit" : "look-then-take";
    const isRefused = second.shown === "undefined" && second.error === undefined;
    expect([typeof a, isRefused], blame(cause, expected, got)).toEqual(["number", true]);
  }
}

export async function usesDatabaseClock(check: Check): Promise<void> {
  const { take, refuse } = await lockCalls(check, 3_600_000, "This server's clock gains an hour");

  await take("sweep", 600, "own-clock");
  await refuse("sweep", "own-clock");
}

export const shutsOutReplaced = (check: Check): Promise<unknown> => check.once(replaceHolder);

/** Gives whether a newest token was refused because its time had run out, which is only advice. */
async function replaceHolder(check: Check): Promise<boolean> {
  const { story, andThen, call, trial, take, expectHolds, interrupt } = await lockCalls(check);
  const old = await take("sweep", 600, null);
  const ofDust = await take("dust", 600, null);
  await call("expire");
  const token = await take("sweep", 600, null);

  await expectHolds("sweep", old, false);
  await expectHolds("dust", token, token === ofDust);
  await expectHolds("mop", token, false);
  await expectHolds("sweep", token, true);
  const isExpiredRefused = (await call("stillHolds", "dust", ofDust)).result !== true;
  // Each name has a newest token of its own.
  await call("expire");
  const newest = await take("sweep", 600, null);
  await expectHolds("dust", await take("dust", 600, null), true);

  story.length = 0;
  const plan = { name: "sweep", token: newest };
  const what = "A calls stillHolds with the newest token, and its transaction stays open";
  const { isFree } = await trial("fence", plan, andThen(what));
  const got = "Another server could take the lock in the middle of the work.";
  expect(isFree, blame("fence-left-open", "that others have to wait", got)).toBe(false);
  await interrupt("stillHolds", (a, b, hasWaited) => {
    const both = blame("fence-left-open", "false, or that B waits", `B got ${b}, and A true.`);
    expect(a === true && b !== undefined && !hasWaited, both).toBe(false);
  });
  return isExpiredRefused;
}

export async function isReleasedByHolder(check: Check): Promise<void> {
  const { call, take, refuse } = await lockCalls(check);
  const old = await take("sweep", 600, null);
  await take("dust", 600, null);
  await call("releaseLock", "sweep", old);

  const token = await take("sweep", 600, "lock-not-released", old);
  await call("releaseLock", "sweep", old);
  for (const name of ["sweep", "dust"]) await refuse(name, "released-for-another");
  await call("releaseLock", "sweep", token);
  await take("sweep", 600, "lock-not-released", token);
}

export async function survivesInterruption(check: Check): Promise<void> {
  const { interrupt } = await lockCalls(check);

  await interrupt("takeLock", (a, b) => {
    const one = blame("look-then-take", "one token", `A got ${a}, and B got ${b}.`);
    const tokens = [a, b].filter((token) => token !== undefined);
    expect(tokens, one).toHaveLength(1);
  });
}

export async function survivesLateRelease(check: Check): Promise<void> {
  const { interrupt, refuse } = await lockCalls(check);

  await interrupt("releaseLock", (_, b) => b !== undefined && refuse("sweep", "look-then-release"));
}

export async function letsSlowHolderGoOn(check: Check): Promise<void> {
  check.orElse("stillHolds refuses the newest token when its time has run out");
  const isExpiredRefused = await check.once(replaceHolder);
  const tried = "takeLock, then its time runs out, then stillHolds with its token.";

  const finding = { mistake: "newest-token-refused", tried, expected: "true", got: "false" };
  expect(isExpiredRefused, finding).toBe(false);
}

export async function startsTimeAfterWait(check: Check): Promise<void> {
  check.orElse("after a wait, takeLock can give a lock that has already expired");
  const { trial, andThen } = await lockCalls(check);
  const what = "A has the row of an expired lock. B calls takeLock, and waits until A commits";
  const { countsTheWait } = await trial("takenAfterWait", { name: "sweep" }, andThen(what));

  const expected = "that B's time begins when it gets the lock";
  const got = "B's time began before its wait.";
  expect(countsTheWait, blame("time-spent-waiting", expected, got)).toBe(false);
}
