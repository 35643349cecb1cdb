// Other people's programs read the ids of mistakes, and a self-check.json holds those of cases.
import { expect, test } from "vitest";
import { findMistake } from "../../shared/checker/mistakes/explanations.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { casesOf } from "../../shared/workbook/self-check/cases.ts";
import released from "../fixtures/released-ids.json" with { type: "json" };

test.for(Object.entries(released.mistakes))("%s has its released mistakes", ([name, ids]) => {
  const step = findStep(name === "any-step" ? 1 : name);
  expect(ids.split(" ").filter((id) => !findMistake(step, id))).toEqual([]);
});

test.for(Object.entries(released.cases))("%s has its released cases", ([name, cases]) => {
  const found = Object.values(casesOf(findStep(name)))
    .flatMap((question) => question.cases)
    .flatMap(({ id, choices }) => choices.map((choice) => `${id} ${choice.id}`));
  const wanted = Object.entries(cases).flatMap(([id, choices]) =>
    choices.split(" ").map((choice) => `${id} ${choice}`),
  );
  expect(wanted.filter((each) => !found.includes(each))).toEqual([]);
});
