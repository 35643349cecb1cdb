// A case's right choice is a measured fact.
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { findStep } from "../../shared/checker/steps.ts";
import { casesOf } from "../../shared/workbook/self-check/cases.ts";

const AsyncFunction = (async () => {}).constructor;

/** `given` has the names that the code uses. `result` is an expression to give back. */
export function runCode(code, given, result = "undefined") {
  const body = `"use strict";\n${code}\nreturn ${result};`;
  return AsyncFunction(...Object.keys(given), body)(...Object.values(given));
}

export function casesOfStep(number) {
  const cases = Object.values(casesOf(findStep(number))).flatMap((question) => question.cases);
  const caseOf = (id) => cases.find((each) => each.id === id);
  const measured = [];

  test("each case is measured", () => {
    expect(measured.toSorted()).toEqual(cases.map(({ id }) => id).sort());
  });

  /** `predictions` has, for each choice's id, what `act` would give if that choice were true. */
  function measure(id, predictions, act) {
    measured.push(id);
    test(`${id}: only the right choice comes true`, async (context) => {
      const { choices } = caseOf(id);
      expect(Object.keys(predictions).sort()).toEqual(choices.map((choice) => choice.id).sort());

      const seen = await act(context);
      const cameTrue = choices.filter((choice) => isDeepStrictEqual(predictions[choice.id], seen));
      expect(cameTrue, `Seen: ${JSON.stringify(seen)}`).toEqual(
        choices.filter(({ right }) => right),
      );
    });
  }

  const codeOf = (id) => caseOf(id).code;
  /** Runs the very text that a case shows. */
  const run = (id, given, result) => runCode(codeOf(id), given, result);
  return { measure, codeOf, run };
}
