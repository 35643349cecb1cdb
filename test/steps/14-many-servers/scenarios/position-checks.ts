import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { startWithTables } from "./harness.ts";
import { resultOf } from "./sql-result.ts";

export async function positionsFollowCommits(check: Check): Promise<void> {
  const trial = await startWithTables(check);
  const tried = "Transaction A calls nextPosition. B calls it too. Only then does A end.";
  const { committed, rolledBack } = await trial("positions", {}, tried);

  for (const [race, ends] of [
    [committed, "committed"],
    [rolledBack, "rolled back"],
  ] as const) {
    // There is no second race if B is stuck in the first, and that has failed by now.
    if (!race) break;
    const { first, meanwhile, second } = race;
    const [a, b] = [resultOf(first, "nextPosition"), resultOf(second, "nextPosition")];
    const gap = `A has ${a}, and B got ${b} at once. If B commits first, readers pass over ${a}.`;
    expect(meanwhile.waits, blame("commit-order-gap", "that B waits for A", gap)).toBeDefined();
    const freed = blame("lock-outlives-commit", "that B goes on", `A has ${ends}. B still waits.`);
    expect(second.waits, freed).toBeUndefined();

    const numbers = `A got ${first.shown}, and B got ${second.shown}.`;
    const rising = blame("position-not-rising", "whole numbers above 0 that rise", numbers);
    // A position that was rolled back may be given again.
    const [last, ofA, ofB] = [committed.second.result, a, b].map(Number);
    const areRising = race === rolledBack ? Math.min(ofA, ofB) > last : ofA > 0 && ofB > ofA;
    expect([Number.isInteger(a), Number.isInteger(b), areRising], rising).not.toContain(false);
  }

  const twice = "A calls nextPosition. B calls it and waits. A calls it again, and commits.";
  const { again, second } = await trial("overtake", {}, twice);

  const [a, b] = [resultOf(again, "nextPosition"), resultOf(second, "nextPosition")];
  const got = `A committed ${a}. B went on after that, with ${b}.`;
  expect(Number(b), blame("position-before-lock", "that B's is the highest", got)).toBeGreaterThan(
    Number(a),
  );
}
