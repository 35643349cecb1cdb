// A case's right choice is a measured fact, wherever the case can be run.
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";

/**
 * `measure(id, predictions, run)` runs a case. `predictions` has, for each choice's id, what `run`
 * would give if that choice were true. `cannotRun(id, why)` is for a matter of judgement.
 */
export function casesIn(questions) {
  const cases = Object.values(questions).flatMap((question) => question.cases);
  const covered = [];

  test("each case is run, or says why it cannot be", () => {
    expect(covered.toSorted()).toEqual(cases.map(({ id }) => id).sort());
  });

  function measure(id, predictions, run) {
    covered.push(id);
    test(`${id}: only the right choice comes true`, async (context) => {
      const { choices } = cases.find((each) => each.id === id);
      expect(Object.keys(predictions).sort()).toEqual(choices.map((choice) => choice.id).sort());

      const seen = await run(context);
      const cameTrue = choices.filter((choice) => isDeepStrictEqual(predictions[choice.id], seen));
      expect(cameTrue, `Seen: ${JSON.stringify(seen)}`).toEqual(
        choices.filter(({ right }) => right),
      );
    });
  }

  return { measure, cannotRun: (id, _why) => void covered.push(id) };
}
