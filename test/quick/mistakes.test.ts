// The files of hints are well formed, and agree with the wrong programs.
import { join } from "node:path";
import { expect, test } from "vitest";
import { readText } from "../../shared/chat/text-file.ts";
import {
  explanationsOf,
  findMistake,
  sharedMistakes,
} from "../../shared/checker/mistakes/explanations.ts";
import { readHintsOfStep } from "../../shared/checker/mistakes/hints-file.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import { readFiles } from "../../shared/checker/subject/folder.ts";
import { OF_A_LESSON } from "../../shared/workbook/work/help.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import anyStep from "../slow/proofs/any-step.ts";
import { catalogueOf } from "../support/catalogue.ts";
import { scratchFolder } from "../support/programs.ts";

const unproved = (mistakes, wrong) => [...mistakes.keys()].filter((id) => !wrong[id]?.length);

test.for(allSteps())("$name has a wrong program for each mistake, and no other", async (step) => {
  const { wrong } = await catalogueOf(step.name);
  expect(unproved(explanationsOf(step).mistakes, wrong)).toEqual([]);
  expect(Object.keys(wrong).filter((id) => !findMistake(step, id))).toEqual([]);
});

test("each mistake of any step has a wrong program", () => {
  expect(unproved(sharedMistakes("any-step"), anyStep.wrong)).toEqual([]);
});

test.for(allSteps())("the hints of $name name only TODOs and constants that exist", (step) => {
  const [hints, starter] = [readText(join(step.checks, "hints.md")), starterOf(step)];
  const code = JSON.stringify([starter, readFiles(step.solution)]);
  const constants = hints.match(/\b[A-Z]+(_[A-Z]+)+\b/g) ?? [];
  const gone = [...hints.matchAll(/(TODO \d+) in ([\w-]+\.ts)/g)].filter(
    ([, todo, file]) => !starter[file]?.includes(todo),
  );
  expect([...constants.filter((name) => !code.includes(name)), ...gone.map(String)]).toEqual([]);
});

const mistakesOf = (steps) => [
  ...[...sharedMistakes("any-step"), ...sharedMistakes("review")],
  ...steps.flatMap((step) => [...explanationsOf(step).mistakes]),
];

test("a mistake has its headline in one place", () => {
  const ids = mistakesOf(allSteps()).flatMap(([id, { headline }]) => (headline ? id : []));
  expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
});

test("what a review explains speaks of no lesson", () => {
  const ids = mistakesOf(allSteps().filter((step) => explanationsOf(step).topic))
    .filter(([, { why, next }]) => OF_A_LESSON.test(`${why} ${next}`))
    .map(([id]) => id);
  // A review has no curl.sh to judge.
  expect(ids.filter((id) => !id.startsWith("curl-"))).toEqual([]);
});

const GOOD = `# Hints
- Part: One
- Hint: a
- Hint: b
- Hint: c

## lost
<!-- A note. -->
- Level: advice
- Headline: It is lost
- Rank: 300
- Why: It is <b>gone</b>,
  for * ever.
- Hint: d
- Hint: e
- Hint: f
- Next: Look.
- Line: received it
`;
const read = (text) => readHintsOfStep(join(scratchFolder({ "hints.md": text }), "hints.md"));

test.for([GOOD, `\ufeff${GOOD.replaceAll("\n", "\r\n")}`])("file %# is read as typed", (text) => {
  const why = "It is <b>gone</b>, for * ever.";
  const lost = { advice: true, headline: "It is lost", rank: 300, why, hints: ["d", "e", "f"] };
  Object.assign(lost, { next: "Look.", line: "received it" });
  const mistakes = new Map([["lost", lost]]);
  expect(read(text)).toEqual({ part: "One", hints: ["a", "b", "c"], mistakes });
});

test.for([
  ["- Hint: f\n", "", 'line 7: "lost" needs 3 hints, and has 2.'],
  ["- Next: Look.\n", "", 'line 7: "lost" needs a line "- Next: …".'],
  ["received it", "is wrong", 'line 7: The line of "lost" must be one of these: takes a message,'],
  ["received it\n", "received it\n## lost\n", 'line 19: The id "lost" is used twice.'],
  ["- Hint: f", "- Hint:", 'line 16: This "Hint" has no text.'],
  ["## lost", "## Lost one", 'line 7: "Lost one" is not an id.'],
  ["- Level", "- Levle", 'line 9: "Levle" has no place here. The fields are: Level, Headline,'],
  ["- Level", "- Why", 'line 12: "lost" has "Why" twice.'],
  ["- Why", "- Source", 'line 7: "lost" needs a line "- Why: …".'],
  ["advice", "hint", 'line 7: The level of "lost" must be'],
  ["300", "high", 'line 7: The rank of "lost" must be a whole number'],
  ["  for", "for", "line 13: Begin this line with"],
  ["- Part: One\n", "", 'line 1: "Hints" needs a line "- Part: …".'],
  ["# Hints\n", "", 'line 1: The file must begin with "# "'],
])("%j changed to %j is refused", ([from, to, problem]) => {
  expect(() => read(GOOD.replace(from, to))).toThrow(`hints.md, ${problem}`);
});
