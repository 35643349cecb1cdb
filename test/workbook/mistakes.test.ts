// The explanations in shared/checker/mistakes/ and the programs in test/mistakes/ agree.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import {
  EXPLANATIONS,
  explanationsOf,
  findMistake,
} from "../../shared/checker/mistakes/explanations.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import { listFiles } from "../../shared/checker/subject/folder.ts";
import { catalogueOf, MISTAKES } from "../mistakes/catalogue.ts";

const names = ["any-step", ...allSteps().map(({ name }) => name)];
/** Only a review gives these, so their wrong programs are in test/apps/. */
const OF_REVIEWS = ["deployed-address", "browser-name-reused", "dialog-left-open"];

test.for(names)("%s gives each mistake a why, three hints and a wrong program", async (name) => {
  const [{ mistakes }, { wrong }] = [await explanationsOf(name), await catalogueOf(name)];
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

test("no entry of a topic's file is left out, or replaced by another with its id", async () => {
  const used = new Set<unknown>();
  for (const name of names) {
    const [{ mistakes }, { wrong }] = [await explanationsOf(name), await catalogueOf(name)];
    for (const entry of [...Object.values(mistakes), ...Object.values(wrong)]) used.add(entry);
  }

  // A topic has the same file name and the same export in both folders.
  for (const file of listFiles(EXPLANATIONS).filter((name) => name.includes("/"))) {
    const [explained, programs] = await Promise.all(
      [EXPLANATIONS, MISTAKES].map((folder) => import(pathToFileURL(join(folder, file)).href)),
    );
    const [topic] = Object.keys(explained);
    const entries = [...Object.entries(explained[topic]), ...Object.entries(programs[topic])];
    const lost = entries.filter(([, entry]) => !used.has(entry)).map(([id]) => id);
    expect(lost, file).toEqual([]);
  }
});
