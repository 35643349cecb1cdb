// The form of every step's cases. test/cases/ runs them.
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { allSteps } from "../../shared/checker/steps.ts";
import { labNames } from "../../shared/labs/lab.ts";
import { casesOf } from "../../shared/workbook/cases/load.ts";
import { showCase, showOutcome, showQuestion } from "../../shared/workbook/self-check/screens.ts";
import { selfCheckOf } from "../../shared/workbook/self-check/standing.ts";
import { readAnswers } from "../../shared/workbook/work/answers.ts";

const all = await Promise.all(
  allSteps().map(async (step) => {
    const { standings } = await selfCheckOf(step, readAnswers(step, step.solution), step.solution);
    return { name: step.name, step, standings, cases: standings.flatMap(({ cases }) => cases) };
  }),
);
const repeated = (texts: string[]) => texts.filter((text, at) => texts.indexOf(text) !== at);
const placeOfRight = ({ choices }) => choices.findIndex(({ right }) => right);

describe.for(all)("$name", ({ step, standings, cases }) => {
  test("each question has one or two cases, key points, and only a lab that exists", async () => {
    expect(Object.keys(await casesOf(step))).toEqual(standings.map(({ number }) => `${number}`));
    for (const { cases, keyPoints, lab } of standings) {
      expect([1, 2]).toContain(cases.length);
      expect(keyPoints.length).toBeGreaterThan(1);
      expect([undefined, ...labNames()]).toContain(lab);
    }
  });

  test("each case has one right choice, and each choice its own id, text and reason", () => {
    expect(repeated(cases.map(({ id }) => id))).toEqual([]);
    for (const { id, choices } of cases) {
      expect(
        choices.filter(({ right }) => right),
        id,
      ).toHaveLength(1);
      expect([2, 3, 4, 5], id).toContain(choices.length);
      for (const field of ["id", "text", "why"]) {
        expect(repeated(["", ...choices.map((choice) => choice[field].trim())]), id).toEqual([]);
      }
      for (const each of [{ id }, ...choices]) expect(each.id).toMatch(/^[a-z\d]+(-[a-z\d]+)*$/);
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
