import { nextPosition } from "#learner/14-many-servers/positions.ts";
import type { Sql } from "../../../../shared/chat/service/database.ts";
import { expectThat, trying } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { begin, race, resultOf } from "./connections.ts";

/** What a store does with a position. */
async function change(sql: Sql): Promise<number> {
  const position = await nextPosition(sql);
  const insert = "INSERT INTO changes VALUES ($1, 'reacted', 'lobby', 'm') ON CONFLICT DO NOTHING";
  if (Number.isSafeInteger(position)) await sql.query(insert, [position]);
  return position;
}

/** A ends in this way while B waits. `areRising` judges their positions. Gives B's. */
async function expectInTurn(how: string, areRising: (a: number, b: number) => boolean) {
  const { first, meanwhile, second } = await race(change, how);
  const [a, b] = [resultOf(first, "nextPosition"), resultOf(second, "nextPosition")];
  const gap = `A has ${a}, and B got ${b} at once. If B commits first, readers pass over ${a}.`;
  expectThat(meanwhile.waits, "commit-order-gap", "that B waits for A", gap);
  const stuck = `A has ${how === "COMMIT" ? "committed" : "rolled back"}. B still waits.`;
  expectThat(!second.waits, "lock-outlives-commit", "that B goes on", stuck);
  const isRight = [a, b].every(Number.isInteger) && areRising(Number(a), Number(b));
  const got = `A got ${first.shown}, and B got ${second.shown}.`;
  expectThat(isRight, "position-not-rising", "whole numbers above 0 that rise", got);
  return Number(b);
}

export async function followCommits(): Promise<void> {
  trying("Transaction A calls nextPosition. B calls it too. Only then does A end.");
  const last = await expectInTurn("COMMIT", (a, b) => a > 0 && b > a);
  // A position that was rolled back may be given again.
  await expectInTurn("ROLLBACK", (a, b) => Math.min(a, b) > last);

  trying("A calls nextPosition. B calls it and waits. A calls it again, and commits.");
  const [a, b] = await Promise.all([begin(), begin()]);
  await a.run(change).end;
  const running = b.run(change);
  await running.rest();
  const again = await a.run(change).end;
  await a.end();
  const [ofA, ofB] = [again, await running.end].map((each) => resultOf(each, "nextPosition"));
  const got = `A committed ${ofA}. B went on after that, with ${ofB}.`;
  expectThat(Number(ofB) > Number(ofA), "position-before-lock", "that B's is the highest", got);
}
