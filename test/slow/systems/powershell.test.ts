// The lessons' commands and a failure's, in PowerShell 7. Windows PowerShell 5.1 runs only on
// Windows. PowerShell 7 stands in for it, set to pass arguments in the old way.

import { execFile } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { allSteps } from "../../../shared/checker/steps.ts";
import { elsewhere } from "../../support/checking.ts";
import { deploy } from "../../support/deploy.ts";
import { needs, onPath } from "../../support/tools.ts";
import { commandsOf, shellSuite } from "./shell-suite.ts";

async function inPowerShell(shell: string, context, script: string, cwd = elsewhere({})) {
  const pwsh = needs(context, onPath("pwsh"), "PowerShell 7 is not installed.");
  const old = shell === "powershell" ? "$PSNativeCommandArgumentPassing = 'Legacy'\n" : "";
  writeFileSync(join(cwd, "run.ps1"), old + script);
  symlinkSync(needs(context, onPath("curl"), "curl is not installed."), join(cwd, "curl.exe"));
  const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH };
  return (await promisify(execFile)(pwsh, ["-NoProfile", "-File", "run.ps1"], { cwd, env })).stdout;
}

for (const shell of ["pwsh", "powershell"]) shellSuite(shell, inPowerShell.bind(null, shell));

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

test.for(LESSONS)("step %i's solution answers from %s", async (lesson, context) => {
  const [number, shell, command, reply] = lesson;
  const script = command.replace("http://localhost:3000", (await deploy(number)).url);
  expect(await inPowerShell(shell, context, script)).toMatch(reply);
});
