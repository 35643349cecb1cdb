// The lessons' commands and a failure's, in PowerShell 7 and Wine's cmd. Windows PowerShell 5.1 runs
// only on Windows. PowerShell 7 stands in for it, set to pass arguments in the old way.
import { execFile } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { commandsIn } from "../../../shared/checker/shell-words.ts";
import { allSteps, findStep } from "../../../shared/checker/steps.ts";
import { commandFor } from "../../../shared/workbook/show/pasteable.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { elsewhere } from "../../support/checking.ts";
import { curlWords, inSh } from "../../support/curl-commands.ts";
import { needs, onPath } from "../../support/tools.ts";
import { Command, copyWorkbook } from "../../support/workbook-copy.ts";
import { driveC, NO_WINE, startInWine } from "./wine.ts";

const SHELLS = ["pwsh", "powershell", "cmd"] as const;

async function inPowerShell(context, shell: string, script: string): Promise<string> {
  const pwsh = needs(context, onPath("pwsh"), "PowerShell 7 is not installed.");
  const old = shell === "powershell" ? "$PSNativeCommandArgumentPassing = 'Legacy'\n" : "";
  const folder = elsewhere({ "run.ps1": old + script });
  symlinkSync(needs(context, onPath("curl"), "curl is not installed."), join(folder, "curl.exe"));
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
  const args = ["-NoProfile", "-File", join(folder, "run.ps1")];
  return (await promisify(execFile)(pwsh, args, { env })).stdout;
}

/** The words that each command gives its program, with a program that only prints them. */
async function wordsFrom(context, shell: string, commands: string[]): Promise<string[][]> {
  const folder = elsewhere({ "show.js": "console.log(JSON.stringify(process.argv.slice(2)))" });
  const lines = (show: string) =>
    commands.map((each) => each.replace(/^curl(\.exe)?/, `node ${show}`));
  let output: string;
  if (shell === "cmd") {
    needs(context, driveC, NO_WINE);
    writeFileSync(join(folder, "run.cmd"), ["@echo off", ...lines("show.js"), ""].join("\r\n"));
    const running = startInWine(["cmd", "/c", "run.cmd"], folder);
    await running.exitCode;
    output = running.output();
  } else output = await inPowerShell(context, shell, lines(`"${folder}/show.js"`).join("\n"));
  return output
    .trim()
    .split(/\r?\n/)
    .map((line) => JSON.parse(line));
}

test.for(SHELLS)("a failure's command can be pasted into %s", async (shell, context) => {
  // A batch file, unlike a terminal, is read in an old code page.
  const isReadable = (words: string[]) => shell !== "cmd" || !/[^ -~]/.test(words.join());
  const samples = fc.sample(curlWords.filter(isReadable), { seed: 7, numRuns: 25 });
  const commands = samples.map((words) => commandFor(shell, inSh(words)));
  expect(await wordsFrom(context, shell, commands)).toEqual(samples.map((words) => words.slice(1)));
});

const BODIES = [
  `'["Bees"]'`,
  String.raw`"[\"Bees\"]"`,
  String.raw`'[\"Bees\"]'`,
  '"[""Bees""]"',
  '"[`"Bees`"]"',
  '"["Bees"]"',
  `'["Bees", "Ants"]'`,
];

test.for(SHELLS)("the check reads quotes as %s does", async (shell, context) => {
  const starts = shell === "cmd" ? ["curl"] : ["curl.exe", "curl.exe --%"];
  const commands = starts.flatMap((start) => BODIES.map((body) => `${start} -H "A: b" -d ${body}`));
  const read = commands.map((command) => commandsIn(command, shell)[0].slice(1));
  expect(read).toEqual(await wordsFrom(context, shell, commands));
});

const commandsOf = (number: number, language: string): string[] =>
  [...starterOf(findStep(number))["README.md"].matchAll(/^```(\w+)\n(curl.*)\n```/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
const TYPE = ' -H "Content-Type: application/json"';
const BEES = /Ahmed.*Bees/s;
const LESSONS: [number, string, string, RegExp][] = [
  [5, "pwsh", `${commandsOf(5, "sh")} -i`, /^HTTP\/1.1 400/],
  [6, "pwsh", `${commandsOf(6, "sh")}`, BEES],
  [6, "powershell", `${commandsOf(6, "powershell")}`, BEES],
  [7, "pwsh", commandsOf(6, "sh") + TYPE, BEES],
  [7, "powershell", commandsOf(6, "powershell") + TYPE, BEES],
  [8, "pwsh", `${commandsOf(8, "sh")}`, /^[[{]/],
];

test("no other lesson has a curl command", () => {
  const having = allSteps().filter(({ number }) => commandsOf(number, "sh").length > 0);
  expect(having.map(({ number }) => number)).toEqual([5, 6, 8]);
});

test.for(LESSONS)(
  "step %i's solution answers from %s",
  async ([number, shell, command, reply], context) => {
    const step = new Command(copyWorkbook(), ["step", `${number}`, "solution"]);
    const [address] = /http:\/\/localhost:\d+/.exec(await step.printed(/localhost:\d+\s/));
    const script = command.replace("http://localhost:3000", address);
    await vi.waitFor(
      async () => expect(await inPowerShell(context, shell, script)).toMatch(reply),
      60_000,
    );
  },
);

test("step 6's command for cmd has the words of the one for sh", async (context) => {
  const [words] = await wordsFrom(context, "cmd", commandsOf(6, "bat"));
  expect(words).toEqual(commandsIn(commandsOf(6, "sh")[0], "sh")[0].slice(1));
});
