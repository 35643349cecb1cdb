// The explanations in shared/checker/mistakes/ and the programs in each step's proofs/ agree.
import { expect, test } from "vitest";
import { explanationsOf, findMistake } from "../../shared/checker/mistakes/explanations.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import anyStep from "../slow/proofs/any-step.ts";
import { catalogueOf } from "../support/catalogue.ts";

const names = ["any-step", ...allSteps().map(({ name }) => name)];
/** Only a review gives these, so their wrong programs are in test/apps/. */
const OF_REVIEWS = ["deployed-address", "browser-name-reused", "dialog-left-open"];

test.for(names)("%s gives each mistake a why, three hints and a wrong program", async (name) => {
  const [{ mistakes }, { wrong }] = [
    await explanationsOf(name),
    name === "any-step" ? anyStep : await catalogueOf(name),
  ];
  const incomplete = Object.entries(mistakes).filter(
    ([id, { why, hints }]) =>
      !why || hints.length !== 3 || !(wrong[id]?.length || OF_REVIEWS.includes(id)),
  );

  expect(incomplete.map(([id]) => id)).toEqual([]);
});

test.for(allSteps())("$name has hints, and can explain each wrong program", async (step) => {
  expect((await explanationsOf(step.name)).hints).toHaveLength(3);
  for (const id of Object.keys((await catalogueOf(step.name)).wrong)) {
    expect(await findMistake(step, id), id).toBeDefined();
  }
});
