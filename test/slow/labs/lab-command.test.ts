import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { Cannot } from "../../../shared/checker/cannot.ts";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { labNames, loadLab } from "../../../shared/labs/lab.ts";
import lab, { questionsOf } from "../../../shared/workbook/commands/lab.ts";
import { judgePrediction } from "../../../shared/workbook/show/prediction.ts";
import { readAnswers } from "../../../shared/workbook/work/answers.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { AS_TERMINAL, Command } from "../../support/workbook-copy.ts";

async function printed(name: string | undefined, json: boolean): Promise<string> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  log.mockClear();
  await lab(name, { json });
  return log.mock.calls.join("\n");
}

test.each(labNames())(
  "%s is named by the lessons and worked answers that it feeds",
  async (name) => {
    const questions = questionsOf(await loadLab(name));
    expect(questions).not.toEqual([]);
    for (const { step: number, question, text } of questions) {
      const step = findStep(number);
      const answer = readAnswers(step, step.solution).find((each) => each.number === question);
      expect(answer?.question).toBe(text);
      expect(answer?.text).toContain(`npm run lab ${name}`);
      expect(starterOf(step)["README.md"]).toContain(`npm run lab ${name}`);
    }
  },
);

test("lists every lab, in the order of the steps", async () => {
  const names = JSON.parse(await printed(undefined, true)).map(({ name }) => name);
  expect(names.toSorted()).toEqual(labNames());
  expect(names.slice(0, 3)).toEqual(["transports", "join-gap", "send-paths"]);
  const list = await printed(undefined, false);
  for (const name of names) expect(list).toContain(`\n  ${name} `);
  expect(list).not.toMatch(/.{81}/);
});

test("--json prints only JSON", async () => {
  const report = JSON.parse(await printed("deltas", true));
  expect(Object.keys(report)).toEqual(["name", "result", "method", "feeds"]);
  expect(report.result.trials[0].counts["now ten"].at(-1)).toBe(10);
  expect(report.feeds).toEqual([
    { step: 4, question: 3, text: expect.stringContaining("now ten") },
  ]);
});

test("asks for no prediction without a terminal, and ends with the question", async () => {
  const text = await printed("deltas", false);
  expect(text).not.toMatch(/predict/i);
  expect(text).toMatch(/04-likes-dislikes\/ANSWERS.md:\n +3\. "One more" [^?]+\?$/);
});

test.each(["nope", "../workbook/cli", ""])(
  "refuses the name %j, and names the labs",
  async (name) => {
    const refusal = await lab(name, {}).catch((error) => error);
    expect(refusal).toBeInstanceOf(Cannot);
    expect(refusal.message).toContain("join-gap");
  },
);

test("on a terminal it asks until it gets a choice, and says how the choice fared", async () => {
  const command = new Command(ROOT, ["lab", "deltas"], AS_TERMINAL);
  await command.printed(/Predict: .*Type a number/s);
  command.child.stdin.write("7\n");
  await command.printed(/Type a number/);
  command.child.stdin.write("1\n");
  expect(await command.exitCode).toBe(0);
  expect(stripVTControlCharacters(command.stdout).replace(/\s+/g, " ")).toMatch(
    /You predicted: only "one more"\. What happened: only "now ten"\./,
  );
});

test("tells a right prediction from one that the run did not settle", () => {
  expect(judgePrediction("both", "both")).toContain("You were right.");
  expect(judgePrediction("both", undefined)).toContain("none of the choices");
});
