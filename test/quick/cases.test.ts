// The form of every step's cases. Its proofs/cases.test.ts runs them.
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { allSteps } from "../../shared/checker/steps.ts";
import { labNames } from "../../shared/labs/lab.ts";
import { casesOf } from "../../shared/workbook/self-check/cases.ts";
import { showCase, showOutcome, showQuestion } from "../../shared/workbook/self-check/screens.ts";
import { selfCheckOf } from "../../shared/workbook/self-check/standing.ts";
import { readAnswers } from "../../shared/workbook/work/answers.ts";
import { scratchFolder } from "../support/programs.ts";

const all = allSteps().map((step) => {
  const { standings } = selfCheckOf(step, readAnswers(step, step.solution), step.solution);
  return { name: step.name, step, standings, cases: standings.flatMap(({ cases }) => cases) };
});
const repeated = (texts: string[]) => texts.filter((text, at) => texts.indexOf(text) !== at);
const placeOfRight = ({ choices }) => choices.findIndex(({ right }) => right);

describe.for(all)("$name", ({ step, standings, cases }) => {
  test("each question has one or two cases, key points, and only a lab that exists", () => {
    expect(Object.keys(casesOf(step))).toEqual(standings.map(({ number }) => `${number}`));
    for (const { cases, keyPoints, lab } of standings) {
      expect([1, 2]).toContain(cases.length);
      expect(keyPoints.length).toBeGreaterThan(1);
      expect([undefined, ...labNames()]).toContain(lab);
    }
  });

  test("each choice has its own text and reason", () => {
    for (const { id, choices } of cases) {
      expect(repeated(choices.flatMap(({ text, why }) => [text, why])), id).toEqual([]);
    }
  });

  test("the right choice is not always in the same place", () => {
    expect(new Set(cases.map(placeOfRight)).size).toBeGreaterThan(1);
  });

  test("each case fits a terminal of 80 columns and 24 lines, with its keys", () => {
    const fits = (screen: string) => {
      const lines = `${screen}\n\nPress:\n`.split("\n");
      return lines.length <= 24 && lines.every((line) => stringWidth(line) < 80);
    };
    const tooBig = cases.filter(
      (each) => ![showCase(each), ...each.choices.map((c) => showOutcome(each, c))].every(fits),
    );
    expect(tooBig.map(({ id }) => id)).toEqual([]);
    expect(standings.map(showQuestion).every(fits)).toBe(true);
  });
});

test("no place holds half of all the right choices", () => {
  const places = all.flatMap(({ cases }) => cases.map(placeOfRight));
  for (const place of new Set(places)) {
    expect(places.filter((each) => each === place).length).toBeLessThan(places.length / 2);
  }
});

const GOOD = `# Cases
## Question 1
- Lab: deltas
### sum
- Setting: Ana adds.
~~~js
# - a: 1

  + 1
~~~
- Ask: What is it?
- [ ] one: It is: 1
  - Why: No.
- [x] two: 2
  - Why: Yes.
`.replaceAll("~", "`");
const read = (text) => casesOf({ checks: scratchFolder({ "cases.md": text }) });

test.for([GOOD, `\ufeff${GOOD.replaceAll("\n", "\r\n")}`])("file %# is read as typed", (text) => {
  const choices = [
    { id: "one", text: "It is: 1", right: false, why: "No." },
    { id: "two", text: "2", right: true, why: "Yes." },
  ];
  const sum = { id: "sum", setting: "Ana adds.", code: "# - a: 1\n\n  + 1", ask: "What is it?" };
  expect(read(text)).toEqual({ 1: { lab: "deltas", cases: [{ ...sum, choices }] } });
});

test.for([
  ["[ ]", "[x]", 'line 4: "sum" needs exactly one right choice'],
  ["two:", "one:", 'line 14: The id "one" is used twice.'],
  ["two: ", "", "line 14: Write a choice as"],
  ["  - Why: No.\n", "", 'line 12: "one" needs a line "- Why: …" under it.'],
  ["- [ ] one: It is: 1\n", "", 'line 12: This "Why" must stand under a choice'],
  [/- \[ \].*\n.*\n/, "", 'line 4: "sum" needs 2 to 5 choices, and has 1.'],
  ["```\n-", "-", "line 6: This code needs a line ``` at its end."],
  ["Question 1", "First", "line 2: A case needs a heading"],
  [/$/, "## Question 1", 'line 16: "Question 1" is there twice.'],
  [/$/, "## Question 2\n### sum", 'line 17: The id "sum" is used twice.'],
])("%s changed to %j is refused", ([from, to, problem]) => {
  expect(() => read(GOOD.replace(from, to))).toThrow(`cases.md, ${problem}`);
});
