import fc from "fast-check";
import { expect, type TestContext, test } from "vitest";
import { commandsIn } from "../../../shared/checker/shell-words.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { commandFor } from "../../../shared/workbook/show/pasteable.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { elsewhere } from "../../support/checking.ts";
import { curlWords, inSh } from "../../support/curl-commands.ts";

const BODIES = [
  `'["Bees"]'`,
  String.raw`"[\"Bees\"]"`,
  String.raw`'[\"Bees\"]'`,
  '"[""Bees""]"',
  '"[`"Bees`"]"',
  '"["Bees"]"',
  `'["Bees", "Ants"]'`,
];

export const commandsOf = (number: number, language: string): string[] =>
  [...starterOf(findStep(number))["README.md"].matchAll(/^```(\w+)\n(curl.*)\n```/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

/** What holds in every shell. `run` runs a script there, in a folder, and gives what it printed. */
export function shellSuite(
  shell: string,
  run: (context: TestContext, script: string, folder: string) => Promise<string>,
): void {
  /** The words that each command gives its program, with a program that only prints them. */
  async function wordsFrom(context: TestContext, commands: string[]): Promise<string[][]> {
    const folder = elsewhere({ "show.js": "console.log(JSON.stringify(process.argv.slice(2)))" });
    const lines = commands.map((each) => each.replace(/^curl(\.exe)?/, "node show.js"));
    const output = await run(context, lines.join("\n"), folder);
    return output
      .trim()
      .split(/\r?\n/)
      .map((line) => JSON.parse(line));
  }

  test(`a failure's command can be pasted into ${shell}`, async (context) => {
    // A batch file, unlike a terminal, is read in an old code page.
    const isReadable = (words: string[]) => shell !== "cmd" || !/[^ -~]/.test(words.join());
    const samples = fc.sample(curlWords.filter(isReadable), { seed: 7, numRuns: 25 });
    const commands = samples.map((words) => commandFor(shell, inSh(words)));
    expect(await wordsFrom(context, commands)).toEqual(samples.map((words) => words.slice(1)));
  });

  test(`the check reads quotes as ${shell} does`, async (context) => {
    const starts = shell === "cmd" ? ["curl"] : ["curl.exe", "curl.exe --%"];
    const commands = starts.flatMap((start) =>
      BODIES.map((body) => `${start} -H "A: b" -d ${body}`),
    );
    const read = commands.map((command) => commandsIn(command, shell)[0].slice(1));
    expect(read).toEqual(await wordsFrom(context, commands));
  });

  if (shell !== "cmd") return;
  test("step 6's command for cmd has the words of the one for sh", async (context) => {
    const [words] = await wordsFrom(context, commandsOf(6, "bat"));
    expect(words).toEqual(commandsIn(commandsOf(6, "sh")[0], "sh")[0].slice(1));
  });
}
